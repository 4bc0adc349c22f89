//! The code that regenerates each paper, through the libraries' public API alone.

mod davidson_hashimzade;
mod dvorakova;
mod jensen_nielsen;
mod tanaka;

use anyhow::Result;
use fts_report::Plot;
use std::path::PathBuf;

pub(crate) const PAPERS: &[Paper] =
    &[jensen_nielsen::PAPER, davidson_hashimzade::PAPER, dvorakova::PAPER, tanaka::PAPER];

pub(crate) struct Paper {
    pub(crate) id: &'static str,
    pub(crate) citation: &'static str,
    pub(crate) tables: &'static [Table],
    /// The figures that do not come out of a table's computation.
    pub(crate) other_figures: fn(&Context) -> Result<Vec<Figure>>,
}

pub(crate) struct Table {
    pub(crate) number: u32,
    pub(crate) title: &'static str,
    pub(crate) regenerate: fn(&Context) -> Result<Output>,
}

/// Where the data are.
pub(crate) struct Context {
    pub(crate) bundled: PathBuf,
    pub(crate) supplied: Option<PathBuf>,
}

#[derive(Default)]
pub(crate) struct Output {
    pub(crate) cells: Vec<Regenerated>,
    pub(crate) figures: Vec<Figure>,
}

pub(crate) struct Regenerated {
    pub(crate) row: String,
    pub(crate) column: String,
    /// The value, which is NaN if it does not exist, or why the data for it are lacking.
    pub(crate) value: Result<f64, String>,
}

pub(crate) struct Figure {
    pub(crate) number: u32,
    pub(crate) caption: String,
    pub(crate) plots: Vec<Plot>,
}

impl Output {
    fn cell(&mut self, row: impl ToString, column: impl ToString, value: f64) {
        let (row, column) = (row.to_string(), column.to_string());
        self.cells.push(Regenerated { row, column, value: Ok(value) });
    }
}

impl Figure {
    fn new(number: u32, caption: impl Into<String>, plots: impl IntoIterator<Item = Plot>) -> Self {
        Self { number, caption: caption.into(), plots: plots.into_iter().collect() }
    }
}
