//! The size of an OpenDocument spreadsheet, whose repeated rows and cells can stand for a huge grid.

fn repeats(tag: &str, attribute: &str) -> u64 {
    let count = || tag.split_once(attribute)?.1.split(['"', '\'']).nth(1)?.parse().ok();
    count().unwrap_or(1)
}

/// The cells of the rectangles that hold the values of the sheets in `content`.
pub(super) fn cells(content: &str) -> u64 {
    let (mut total, mut rows, mut columns, mut filled) = (0_u64, 0_u64, 0_u64, (0_u64, 0_u64));
    for tag in content.split('<') {
        match tag.split([' ', '\n', '\t', '/', '>']).next().unwrap_or_default() {
            "table:table" => {
                total = total.saturating_add(filled.0.saturating_mul(filled.1));
                (rows, filled) = (0, (0, 0));
            }
            "table:table-row" => {
                (rows, columns) = (rows.saturating_add(repeats(tag, "number-rows-repeated")), 0);
            }
            "table:table-cell" | "table:covered-table-cell" => {
                columns = columns.saturating_add(repeats(tag, "number-columns-repeated"));
                if tag.contains("value") || tag.contains("formula") {
                    filled = (rows, filled.1.max(columns));
                }
            }
            _ => {}
        }
    }
    total.saturating_add(filled.0.saturating_mul(filled.1))
}
