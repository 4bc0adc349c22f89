//! Chooses the delimiter under which most digits fall in fields that make sense.

use super::time_names::is_time_name;
use super::{Line, Row, commonest};
use crate::cell::Kind;
use crate::error::quoted;
use crate::{Decimal, Delimiter, Error};

/// In order of preference. A comma or a space may also lie within a number.
const CANDIDATES: [Delimiter; 6] = [
    Delimiter::Character(b'\t'),
    Delimiter::Character(b';'),
    Delimiter::Character(b'|'),
    Delimiter::Character(b','),
    Delimiter::Whitespace,
    Delimiter::None,
];

fn rows(lines: &[Line], delimiter: Delimiter) -> Vec<Row<'_>> {
    lines.iter().map(|line| Row::new(line, delimiter)).filter(|row| !row.is_comment).collect()
}

fn score(rows: &[Row<'_>], delimiter: Delimiter) -> usize {
    let widths = rows.iter().filter(|row| row.has_number()).map(|row| row.fields.len());
    if delimiter != Delimiter::None && commonest(widths).is_none_or(|width| width < 2) {
        return 0;
    }
    let understood = rows
        .iter()
        .filter(|row| row.has_number())
        .flat_map(|row| row.fields.iter().zip(&row.kinds))
        .filter(|(_, kind)| **kind != Kind::Text);
    understood.map(|(field, _)| field.bytes().filter(u8::is_ascii_digit).count()).sum()
}

pub(super) fn detect(lines: &[Line], decimal: Option<Decimal>) -> Result<Delimiter, Error> {
    if let Some([byte]) = lines
        .first()
        .and_then(|(_, text)| text.trim_matches('"').strip_prefix("sep="))
        .map(str::as_bytes)
    {
        return Ok(Delimiter::Character(*byte));
    }
    let scores = CANDIDATES.map(|delimiter| score(&rows(lines, delimiter), delimiter));
    // Digits in titles and notes, which spaces set free, must not outvote the table.
    let is_good = |score: usize| scores.iter().all(|&other| 10 * score >= 8 * other);
    // The first three candidates lie within no number or date, so on most lines they can only be the delimiter.
    let is_plain = |delimiter| {
        CANDIDATES[..3].contains(&delimiter)
            && commonest(rows(lines, delimiter).iter().map(|row| row.fields.len())) > Some(1)
    };
    let best = CANDIDATES
        .into_iter()
        .zip(scores)
        .find(|&(delimiter, score)| score > 0 && (is_good(score) || is_plain(delimiter)));
    let Some((best, _)) = best.filter(|(best, _)| *best != Delimiter::None) else {
        // Times that have lost their values are no series, as their header shows.
        let splits_header = |delimiter: &Delimiter| {
            let header = lines.first().map(|line| Row::new(line, *delimiter));
            header.is_some_and(|row| row.width() > 1 && is_time_name(row.field(0)))
        };
        return Ok(CANDIDATES[..4].iter().copied().find(splits_header).unwrap_or(Delimiter::None));
    };
    if !matches!(best, Delimiter::Character(b',') | Delimiter::Whitespace) {
        return Ok(best);
    }

    // Each line may also be one number, such as 1,5.
    let (split, whole) = (rows(lines, best), rows(lines, Delimiter::None));
    let Some(first) =
        split.iter().position(|row| row.kinds.iter().all(|&kind| kind == Kind::Number))
    else {
        return Ok(best);
    };
    let mut numeric = split
        .iter()
        .zip(&whole)
        .filter(|(row, _)| row.kinds.iter().all(|&kind| kind == Kind::Number));
    if !is_good(scores[5]) || !numeric.all(|(_, whole)| whole.has_number()) {
        return Ok(best);
    }
    let data: Vec<&Row<'_>> = split[first..].iter().filter(|row| row.has_number()).collect();
    let leading = |row: &Row<'_>| row.field(0).parse::<i64>().ok();
    let is_indexed = data.len() > 2
        && data.windows(2).all(|pair| {
            leading(pair[0]).and_then(|index| index.checked_add(1)) == leading(pair[1])
        });
    match first.checked_sub(1).map(|above| split[above].fields.len()) {
        _ if data.iter().any(|row| row.fields.len() != data[0].fields.len()) => Ok(Delimiter::None),
        _ if decimal == Some(Decimal::Comma) => Ok(Delimiter::None),
        Some(1) if !is_indexed => Ok(Delimiter::None),
        Some(names) if names == data[0].fields.len() => Ok(best),
        _ if is_indexed => Ok(best),
        _ => Err(Error::Ambiguous {
            reason: format!(
                "line {}, {}, may be one number or several",
                whole[first].line,
                quoted(whole[first].field(0))
            ),
            setting: "--delimiter none, comma or space",
        }),
    }
}
