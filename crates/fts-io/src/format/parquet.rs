//! A Parquet file as tab-separated lines, made as they are read.

use super::{ByLine, as_field, guarded};
use crate::{Error, MAX_COLUMNS, MAX_VALUES, MAX_WORKBOOK, memory};
use jiff::Timestamp;
use parquet::basic::{LogicalType, TimeUnit};
use parquet::file::reader::{FileReader, SerializedFileReader};
use parquet::record::Field;
use parquet::record::reader::RowIter;
use parquet::schema::types::TypePtr;
use std::io::{Read, Write};

const KIND: &str = "Parquet file";

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::format(format!(
        "the {KIND} is damaged, or packed by other means than snappy, zstd and gzip ({cause})"
    ))
}

/// The library gives times in nanoseconds, which pandas writes, as plain integers.
fn is_in_nanoseconds(column: &TypePtr) -> bool {
    let logical = column.get_basic_info().logical_type_ref();
    matches!(logical, Some(LogicalType::Timestamp(time)) if time.unit == TimeUnit::NANOS)
}

fn write_field(line: &mut Vec<u8>, field: &Field, is_in_nanoseconds: bool) -> std::io::Result<()> {
    let nanoseconds = match *field {
        Field::Date(days) => i128::from(days) * 86_400_000_000_000,
        Field::TimestampMillis(count) => i128::from(count) * 1_000_000,
        Field::TimestampMicros(count) => i128::from(count) * 1000,
        Field::Long(count) if is_in_nanoseconds => count.into(),
        Field::Double(value) => return write!(line, "{value:?}\t"),
        Field::Float(value) => return write!(line, "{:?}\t", f64::from(value)),
        Field::Str(ref text) => return write!(line, "{}\t", as_field(text)),
        Field::Bytes(_) | Field::Group(_) | Field::ListInternal(_) | Field::MapInternal(_) => {
            return write!(line, "nested\t");
        }
        _ => return write!(line, "{field}\t"),
    };
    match Timestamp::from_nanosecond(nanoseconds) {
        Ok(time) => write!(line, "{time}\t"),
        Err(_) => write!(line, "\t"),
    }
}

pub(super) fn text(bytes: Vec<u8>) -> Result<impl Read, Error> {
    let file =
        guarded(KIND, || SerializedFileReader::new(bytes::Bytes::from(bytes)).map_err(damaged))?;
    let (metadata, about) = (file.metadata(), file.metadata().file_metadata());
    let columns = about.schema().get_fields();
    if columns.len() > MAX_COLUMNS {
        return Err(Error::too_large("the number of columns", MAX_COLUMNS as u64));
    }
    let groups = || metadata.row_groups().iter();
    if groups().map(|group| i128::from(group.num_rows())).sum::<i128>() > MAX_VALUES as i128 {
        return Err(Error::too_large("the number of rows", MAX_VALUES as u64));
    }
    // A page of each column is held at once, with its dictionary. Pages rarely pass a megabyte.
    let chunks =
        || groups().flat_map(|group| group.columns()).map(|chunk| chunk.uncompressed_size());
    let largest = chunks().max().unwrap_or(0).max(0) as u64;
    if largest > MAX_WORKBOOK {
        return Err(Error::too_large("the unpacked size of a column in bytes", MAX_WORKBOOK));
    }
    memory::room(
        largest as usize + columns.len() * (largest.min(1 << 20) as usize * 3 + (64 << 10)),
    )?;

    let names: Vec<String> = columns.iter().map(|column| as_field(column.name())).collect();
    let in_nanoseconds: Vec<bool> = columns.iter().map(is_in_nanoseconds).collect();
    let mut rows = RowIter::from_file_into(Box::new(file));
    Ok(ByLine::under(names.into_iter(), move |line| {
        guarded(KIND, || {
            let Some(row) = rows.next().transpose().map_err(damaged)? else { return Ok(()) };
            for ((_, field), &is_in_nanoseconds) in row.get_column_iter().zip(&in_nanoseconds) {
                write_field(line, field, is_in_nanoseconds)?;
            }
            Ok(())
        })
    }))
}
