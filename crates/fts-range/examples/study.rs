//! The whole study of a plain CSV file with the columns `high` and `low`, oldest row first.

use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args().nth(1).ok_or("name a CSV file, such as data/sp500.csv")?;
    let text = std::fs::read_to_string(path)?;
    let column = |name: &str| -> Result<Vec<f64>, Box<dyn Error>> {
        let mut lines = text.lines().map(|line| line.split(','));
        let position = lines.next().and_then(|mut header| header.position(|field| field == name));
        let position = position.ok_or(format!("no column `{name}`"))?;
        lines.map(|mut fields| Ok(fields.nth(position).unwrap_or_default().parse()?)).collect()
    };
    println!("{}", fts_range::RangeStudy::new().fit(&column("high")?, &column("low")?)?);
    Ok(())
}
