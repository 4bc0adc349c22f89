//! The parts of the page that show one series and its memory.

use super::calls::Flag;
use super::{Caller, Column, p_value};
use crate::plots;
use fts_core::Named;
use fts_report::{Cell, Error, Page, Plot, Table, Tone};
use longmem_est::{Interval, MemoryMethod};

pub(super) struct Parts<'a> {
    pub(super) column: &'a Column<'a>,
    pub(super) caller: &'a Caller,
    pub(super) is_alone: bool,
}

fn purpose(method: MemoryMethod) -> &'static str {
    match method {
        MemoryMethod::Elw2 => "the default",
        MemoryMethod::Lpw => "short-run dynamics",
        MemoryMethod::Lwn => "added noise",
        MemoryMethod::Lwlfc => "shifts in the level",
        _ => "comparison",
    }
}

impl Parts<'_> {
    pub(super) fn heading(&self, page: &mut Page, part: &str) {
        page.section(&if self.is_alone {
            part.into()
        } else {
            format!("{}: {}", self.column.name, part.to_lowercase().replace("arfima", "ARFIMA"))
        });
    }

    pub(super) fn season(&self) -> Vec<Flag> {
        Vec::from_iter(
            self.column.report.verdict().season().map(|period| ("season", period.to_string())),
        )
    }

    /// A call with the season and the trend that were found.
    pub(super) fn call(&self, command: &str, flags: &[Flag]) -> String {
        let trend = Vec::from_iter(
            self.column
                .report
                .verdict()
                .settings()
                .trend
                .map(|degree| ("trend", degree.to_string())),
        );
        self.caller.call(command, &[self.column.name], &[&self.season(), &trend, flags].concat())
    }

    pub(super) fn series(&self, page: &mut Page) -> Result<(), Error> {
        let Column { name, times, report } = self.column;
        let (verdict, x) = (report.verdict(), report.data());
        self.heading(page, "The series");
        let allowances = verdict.allowances();
        page.paragraph(&match allowances.is_empty() {
            true => format!(
                "There are {} values. No season, trend, outlier or jump was found.",
                x.len()
            ),
            false => {
                times.dated(&format!("There are {} values. {}", x.len(), allowances.join(" ")))
            }
        });
        let line = |title: &str, values: &[f64]| {
            plots::lines(title, |row| times.position(row), [("", values)].into_iter())
                .x_label(times.axis_name())
        };
        let mended = || verdict.outliers().iter().chain(verdict.jumps());
        let marked = mended().chain(verdict.shifts());
        let mut drawn =
            vec![marked.fold(line(name, x), |plot, &row| plot.x_mark(times.position(row)))];
        if verdict.adjusted() != x {
            drawn.push(line("As adjusted", verdict.adjusted()));
        }
        drawn.extend(plots::autocorrelations("Autocorrelations", report.autocorrelations()).ok());
        drawn.extend(plots::periodogram([("", verdict.adjusted(), verdict.fit())]).ok());
        if verdict.adjusted() == x {
            drawn.push(self.bandwidths());
        }
        page.figure("Long memory shows as autocorrelations that fade slowly, and a periodogram that rises in a straight line towards the low frequencies.", &drawn)?;
        if mended().next().is_some() {
            page.paragraph("The commands for this series give the page's numbers once the outliers and jumps are mended in the data.");
        }
        let mut calls =
            vec![self.call(
                "acf",
                &[("lags", (report.autocorrelations().values().len() - 1).to_string())],
            )];
        if verdict.trend().is_some() {
            calls.push(self.caller.trend_test(name, &self.season()));
        }
        page.commands(calls);
        Ok(())
    }

    fn bandwidths(&self) -> Plot {
        let report = self.column.report;
        let default = report.estimates().first().and_then(|(_, fit)| fit.bandwidth());
        let plot = default
            .iter()
            .fold(Plot::new("d against the number of frequencies used"), |plot, &m| {
                plot.x_mark(m as f64)
            });
        plots::across_bandwidths(plot, "", 0, report.across_bandwidths())
    }

    pub(super) fn memory(&self, page: &mut Page) -> Result<(), Error> {
        let (report, verdict) = (self.column.report, self.column.report.verdict());
        self.heading(page, "How much memory");
        page.paragraph("Each estimator allows for something else. Where they agree, d is well settled. The finding rests on the shaded row.");
        let (mut table, mut calls) =
            (Table::new(["method", "d", "95% interval", "for", "frequencies"]), Vec::new());
        let chosen = (verdict.settings().method, verdict.fit());
        let is_listed = report.estimates().iter().any(|(method, fit)| (*method, fit) == chosen);
        let listed = report.estimates().iter().map(|(method, fit)| (*method, fit));
        for (method, fit) in listed.chain((!is_listed).then_some(chosen)) {
            let (name, is_chosen) = (method.name().unwrap_or_default(), (method, fit) == chosen);
            let frequencies = fit.bandwidth().map(|m| m.to_string()).unwrap_or_default();
            let is_shaded = is_chosen && verdict.ar_order().is_none();
            let is_below_a_cycle = is_chosen && verdict.cycle().is_some();
            table.row(estimate(
                [name, if is_below_a_cycle { "a cycle" } else { purpose(method) }, &frequencies],
                fit.d(),
                fit.interval(),
                is_shaded,
            ));
            let mut flags = vec![("method", name.into())];
            flags.extend(
                fit.bandwidth()
                    .filter(|_| is_chosen && !is_listed)
                    .map(|m| ("bandwidth", m.to_string())),
            );
            calls.push(self.call("memory", &flags));
        }
        if let Some(order) = verdict.ar_order() {
            table.row(estimate(
                ["arfima", if order == 1 { "one AR term" } else { "two AR terms" }, "all"],
                verdict.d(),
                verdict.interval(),
                true,
            ));
            calls.push(
                self.call(
                    "arfima",
                    &[("ar", order.to_string()), ("likelihood", "restricted".into())],
                ),
            );
        }
        page.table(&table);
        if verdict.ar_order().is_some() && verdict.season().is_some() {
            page.paragraph("The command for the last row fits the season together with the rest, so its d differs slightly.");
        }
        if verdict.adjusted() != report.data() {
            page.figure("A d that holds across bandwidths can be trusted.", &[self.bandwidths()])?;
        }
        page.subsection("Could it be spurious?").paragraph(&match report.qu() {
            Ok(test) => format!(
                "Shifts in the level and trends can pass for long memory. Qu's test of true memory has the p-value {}, {}",
                p_value(test.p_value()),
                match () {
                    () if verdict.settings().trend.is_some() => "but it sees the series with its trend, so it adds nothing here.",
                    () if verdict.cycle().is_some() => "but it sees the cycle too, so it adds nothing here.",
                    () if test.warnings().iter().any(|it| it.code() == "outside-theory") => "but it does not hold for a series that wanders as this one does.",
                    () if test.p_value() >= 0.05 => "which gives no sign of them.",
                    () if verdict.settings().method == MemoryMethod::Lpw => "but the short-run dynamics that were found also make it reject.",
                    () => "which is a sign of them. The estimator lwlfc gives the memory that is left beside shifts.",
                }
            ),
            Err(reason) => format!("Qu's test could not be made: {reason}."),
        });
        calls.push(self.caller.call("test qu", &[self.column.name], &self.season()));
        page.commands(calls);
        Ok(())
    }
}

fn estimate(
    [name, purpose, frequencies]: [&str; 3],
    d: f64,
    interval: Interval,
    is_shaded: bool,
) -> [Cell; 5] {
    let between = format!("{:.2} to {:.2}", interval.lower(), interval.upper());
    [name, &format!("{d:.2}"), &between, purpose, frequencies]
        .map(|text| Cell::new(text).tone(if is_shaded { Tone::Aside } else { Tone::Plain }))
}
