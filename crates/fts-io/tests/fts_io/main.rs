//! The public behaviour of `fts-io`, on small files written here.

mod binary;
mod generated;
mod misreads;
mod shapes;
mod text;
mod times;

use fts_io::{Error, Reader, Table};

fn read_with(reader: &Reader, bytes: impl AsRef<[u8]>) -> Result<Table, Error> {
    let source = reader.open(bytes.as_ref())?;
    let numeric = source.numeric_columns();
    source.read(&numeric)
}

#[track_caller]
fn read(bytes: impl AsRef<[u8]>) -> Table {
    read_with(&Reader::new(), &bytes)
        .unwrap_or_else(|error| panic!("{error}\n{}", String::from_utf8_lossy(bytes.as_ref())))
}

/// The columns as `name=1,2 other=3,NaN`.
fn shown(table: &Table) -> String {
    let column = |column: &fts_io::Column| {
        format!(
            "{}={}",
            column.name(),
            column.values().iter().map(f64::to_string).collect::<Vec<_>>().join(",")
        )
    };
    table.columns().iter().map(column).collect::<Vec<_>>().join(" ")
}

fn labels(table: &Table) -> String {
    (0..table.rows())
        .map(|row| table.time().map_or("none".into(), |time| time.label(row).unwrap()))
        .collect::<Vec<_>>()
        .join(" ")
}

#[track_caller]
fn assert_refused(reader: &Reader, bytes: impl AsRef<[u8]>, words: &[&str]) {
    let message = read_with(reader, bytes).map(|table| shown(&table)).unwrap_err().to_string();
    assert!(words.iter().all(|word| message.contains(word)), "`{message}` lacks one of {words:?}");
}
