use crate::input::{Data, Input};
use crate::plots;
use crate::report::{Report, aligned, row};
use crate::session::Session;
use anyhow::Result;
use fts_core::format::number;
use serde_json::json;
use std::path::PathBuf;

/// Show how a file is read, and what its numeric columns hold
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  fts describe data/sp500.csv")]
pub(crate) struct Options {
    /// Draw the columns against time
    #[arg(long, value_name = "OUT.svg")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    input: Input,
}

impl Options {
    pub(crate) fn run(self, session: &mut Session) -> Result<()> {
        session.claim(self.plot.as_deref())?;
        let mut table = self.input.table(session, |source| self.input.named_or_all(source))?;
        if self.input.treats_missing() {
            table = self.input.complete(session, table)?;
        } else {
            session.warn_of(&table, "");
        }
        let (count, rows) = (table.columns().len(), table.rows());
        self.input.take_logs(&mut table, count)?;
        let data = Data(table);

        let (mut lines, mut columns) =
            (vec![row(["column", "first", "last", "min", "max", "missing"])], Vec::new());
        for column in data.0.columns() {
            let present = || column.values().iter().copied().filter(|value| !value.is_nan());
            let [first, last, min, max] = [
                present().next(),
                present().next_back(),
                present().reduce(f64::min),
                present().reduce(f64::max),
            ];
            let missing = rows - present().count();
            let cells = [first, last, min, max].map(|value| value.map_or("-".into(), number));
            lines.push(
                [column.name().into()]
                    .into_iter()
                    .chain(cells)
                    .chain([missing.to_string()])
                    .collect(),
            );
            columns.push(json!({ "name": column.name(), "first": first, "last": last, "min": min, "max": max, "missing": missing }));
        }
        let time = data.0.time().map(|time| (time.name(), data.label(0), data.label(rows - 1)));
        let span = time.as_ref().map_or(", in the file's order".into(), |(_, first, last)| {
            format!(", from {first} to {last}")
        });
        let reading = [data.0.notes(), data.0.changes()].concat();
        session.plot(self.plot.as_deref(), || {
            let columns = data.0.columns().iter().map(|column| (column.name(), column.values()));
            Ok(plots::lines(&self.input.name(), |row| data.position(row), columns)
                .x_label(data.axis_name()))
        })?;
        let report = Report::default().text(format!(
            "{}: {rows} rows{span}\n{}",
            self.input.name(),
            aligned(lines)
        ));
        let report = report
            .text(format!("Read as\n  {}", reading.join("\n  ")))
            .key("rows", rows)
            .key("columns", columns);
        let time =
            time.map(|(name, first, last)| json!({ "name": name, "first": first, "last": last }));
        session.show(report.key("time", time).key("notes", reading))
    }
}
