//! Series going out, as CSV or JSON.

use crate::report::Report;
use crate::session::Session;
use anyhow::Result;
use serde::{Serialize, Serializer};
use std::io::{self, Write};

/// The name of a time column, and each row's label.
pub(crate) type Times<'a> = (&'a str, &'a dyn Fn(usize) -> String);

#[derive(Debug, Serialize)]
pub(crate) struct Series<'a> {
    pub(crate) name: String,
    /// NaN where there is no value.
    pub(crate) values: &'a [f64],
}

/// A name as a CSV field that a spreadsheet will not run as a formula.
fn field(name: &str) -> String {
    let guard = if name.starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    let needs_quotes = name.contains([',', '"', ';', '\t', '|']) || name.starts_with(['#', '%']);
    if needs_quotes {
        format!("\"{guard}{}\"", name.replace('"', "\"\""))
    } else {
        format!("{guard}{name}")
    }
}

pub(crate) fn write_csv(
    out: &mut dyn Write,
    times: Option<Times<'_>>,
    columns: &[Series<'_>],
) -> io::Result<()> {
    let names = times
        .iter()
        .map(|(name, _)| *name)
        .chain(columns.iter().map(|column| column.name.as_str()));
    writeln!(out, "{}", names.map(field).collect::<Vec<_>>().join(","))?;
    let mut line = Vec::new();
    for row in 0..columns.first().map_or(0, |column| column.values.len()) {
        line.clear();
        times.map_or(Ok(()), |(_, label)| write!(line, "{},", label(row)))?;
        for value in columns.iter().map(|column| column.values[row]) {
            if !value.is_nan() {
                serde_json::to_writer(&mut line, &value)?;
            }
            line.push(b',');
        }
        line.pop();
        line.push(b'\n');
        out.write_all(&line)?;
    }
    Ok(())
}

/// So many labels, which are made as they are written.
struct Labels<'a>(usize, &'a dyn Fn(usize) -> String);

impl Serialize for Labels<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq((0..self.0).map(self.1))
    }
}

/// Writes the series as the command's result. The keys of `extra` join them in JSON.
pub(crate) fn show(
    session: &Session,
    times: Option<Times<'_>>,
    columns: &[Series<'_>],
    extra: Report,
) -> Result<()> {
    #[derive(Serialize)]
    struct Whole<'a> {
        time: Option<Labels<'a>>,
        columns: &'a [Series<'a>],
        #[serde(flatten)]
        extra: serde_json::Value,
    }
    if !session.wants_json() {
        return session.write(&mut |out| write_csv(out, times, columns));
    }
    let rows = columns.first().map_or(0, |column| column.values.len());
    let whole = Whole {
        time: times.map(|(_, label)| Labels(rows, label)),
        columns,
        extra: extra.into_json(&session.warnings),
    };
    session.write(&mut |out| {
        serde_json::to_writer(&mut *out, &whole)
            .map_err(io::Error::from)
            .and_then(|()| writeln!(out))
    })
}
