//! The page of a report.

mod calls;
mod joint;
mod model;
mod series;

pub use calls::Caller;

use crate::Times;
use fts_core::Warning;
use fts_report::{Error, Page};
use fts_study::{JointReport, Report};

/// One series and its report.
#[derive(Debug)]
pub struct Column<'a> {
    /// Its name.
    pub name: &'a str,
    /// The times of its values.
    pub times: &'a dyn Times,
    /// What was found.
    pub report: &'a Report,
}

/// All that the page shows.
#[derive(Debug)]
pub struct Contents<'a> {
    /// What the data are called.
    pub source: &'a str,
    /// How they were read.
    pub notes: Vec<String>,
    /// Doubts about that.
    pub warnings: Vec<String>,
    /// Each series.
    pub columns: Vec<Column<'a>>,
    /// The series together.
    pub joint: Option<&'a JointReport>,
    /// Who asks.
    pub caller: Caller,
}

/// A p-value as the pages print it.
pub fn p_value(value: f64) -> String {
    if value < 0.001 { "< 0.001".into() } else { format!("{value:.3}") }
}

fn doubts(page: &mut Page, warnings: &[Warning], reword: impl Fn(&str) -> String) {
    page.cautions(warnings.iter().map(|warning| reword(&format!("Warning: {warning}."))));
}

impl Contents<'_> {
    /// The page.
    ///
    /// # Errors
    /// A plot cannot be drawn.
    pub fn page(&self) -> Result<Page, Error> {
        let mut page = Page::new(format!("The memory of {}", self.source));
        for Column { name, times, report } in &self.columns {
            page.finding(
                &format!("{name}: {}", report.verdict().headline()),
                &times.dated(&report.conclusions().join(" ")),
            );
            doubts(&mut page, report.verdict().warnings(), |text| times.dated(text));
        }
        if let Some(joint) = self.joint {
            page.finding("The series together", &joint.conclusions().join(" "));
        }
        page.cautions(self.warnings.iter().map(|warning| format!("Warning: {warning}.")));
        page.paragraph(
            "The memory d measures how slowly shocks fade. It is 0 for short memory and 1 for a random walk, and from 0.5 a series is not stationary. \
             The findings follow a rule of our own, which was checked by simulation and is sometimes wrong. The evidence is below.",
        );
        page.section("How the data were read").notes(&self.notes);
        for column in &self.columns {
            let parts =
                series::Parts { column, caller: &self.caller, is_alone: self.columns.len() == 1 };
            parts.series(&mut page)?;
            parts.memory(&mut page)?;
            parts.model(&mut page)?;
        }
        if let Some(joint) = self.joint {
            joint::add(
                &mut page,
                joint,
                &Vec::from_iter(self.columns.iter().map(|column| column.name)),
                &self.caller,
            );
        }
        Ok(page)
    }
}
