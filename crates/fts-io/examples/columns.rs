//! Prints how a file is read, and the first and last row of each numeric column.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let source = fts_io::Reader::new().open_path(std::env::args().nth(1).ok_or("name a file")?)?;
    let numeric = source.numeric_columns();
    let table = source.read(&numeric)?;
    table
        .notes()
        .iter()
        .chain(table.changes())
        .chain(table.warnings())
        .for_each(|note| println!("{note}"));
    for column in table.columns() {
        println!(
            "{}: {} to {}",
            column.name(),
            column.values()[0],
            column.values()[table.rows() - 1]
        );
    }
    Ok(())
}
