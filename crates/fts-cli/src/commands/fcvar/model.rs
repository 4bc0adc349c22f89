//! The flags that specify an FCVAR.

use crate::usage;
use crate::values::{self, List, choice};
use anyhow::Result;
use fcvar::{Deterministic, Fcvar, Selection};
use fts_core::maybe::Maybe;
use ndarray::{Array2, Axis, aview1};

/// The flags that every FCVAR command takes.
#[derive(Debug, clap::Args)]
pub(crate) struct Base {
    /// The number of short-run matrices; for `lags`, the largest tried [default: 1, or 3]
    #[arg(long, value_name = "K", alias = "max-lags")]
    pub(super) lags: Option<usize>,
    /// First rows that enter the filters but not the likelihood; series far from zero need some [default: 0]
    #[arg(long, value_name = "N")]
    initial: Option<usize>,
    /// The deterministic terms [default: none]
    #[arg(long, value_parser = choice::<Deterministic>())]
    deterministic: Option<Deterministic>,
    /// Impose d = b
    #[arg(long)]
    equal_db: bool,
    /// Fix d
    #[arg(long, value_name = "D", value_parser = values::number)]
    fix_d: Option<f64>,
    /// Fix b
    #[arg(long, value_name = "B", value_parser = values::number)]
    fix_b: Option<f64>,
    /// Impose a linear restriction on (d, b), as in 1,-1=0.5; repeat it for more
    #[arg(long, value_name = "W,W=VALUE", value_parser = values::equation)]
    restrict_db: Vec<(List, f64)>,
    /// The bounds of d [default: 0.01,2]
    #[arg(long, value_name = "LO,HI", value_parser = values::range)]
    d_range: Option<(f64, f64)>,
    /// The bounds of b [default: 0.01,2]
    #[arg(long, value_name = "LO,HI", value_parser = values::range)]
    b_range: Option<(f64, f64)>,
    /// Drop the constraint d >= b
    #[arg(long)]
    allow_b_above_d: bool,
    /// Which peak of the likelihood to report [default: global]
    #[arg(long, value_parser = choice::<Selection>())]
    selection: Option<Selection>,
}

impl Base {
    /// The model without its restrictions on `(d, b)`.
    pub(super) fn free(&self) -> Fcvar {
        Fcvar::new()
            .maybe(self.lags, Fcvar::lags)
            .maybe(self.initial, Fcvar::initial)
            .maybe(self.deterministic, Fcvar::deterministic)
            .maybe_pair(self.d_range, Fcvar::d_range)
            .maybe_pair(self.b_range, Fcvar::b_range)
            .maybe(self.selection, Fcvar::selection)
            .allow_b_above_d(self.allow_b_above_d)
    }

    pub(super) fn is_equal_db(&self) -> bool {
        self.equal_db
    }

    pub(super) fn settings(&self) -> Result<Fcvar> {
        let settings = self.free().maybe(self.fix_d, Fcvar::fix_d).maybe(self.fix_b, Fcvar::fix_b);
        let settings = if self.equal_db { settings.equal_db() } else { settings };
        self.restrict_db.iter().try_fold(settings, |settings, (weights, value)| match weights.0[..]
        {
            [on_d, on_b] => Ok(settings.restrict_db([on_d, on_b], *value)),
            _ => Err(usage("--restrict-db takes two weights, for d and for b, as in 1,-1=0.5")),
        })
    }
}

fn entry(text: &str) -> Result<[usize; 3], &'static str> {
    let parts = text
        .split(',')
        .map(|part| part.trim().parse().ok().filter(|&part| part > 0))
        .collect::<Option<Vec<usize>>>();
    parts
        .and_then(|parts| parts.try_into().ok())
        .ok_or("it must be a lag, a row and a column, each from 1")
}

/// Restrictions on the coefficients.
#[derive(Debug, clap::Args)]
pub(crate) struct Restrictions {
    /// Fix the cointegrating vectors, as in 1,-1 or "1,0,-1;0,1,-1"
    #[arg(long, value_name = "VECTORS", value_parser = values::columns)]
    beta: Option<Array2<f64>>,
    /// Restrict the stacked vectors, each ending in its restricted constant, as in 1,1,0=0; repeat it for more
    #[arg(long, value_name = "WEIGHTS=VALUE", value_parser = values::equation)]
    restrict_beta: Vec<(List, f64)>,
    /// Set a weighted sum of the stacked columns of alpha to zero, as in 1,0; repeat it for more
    #[arg(long, value_name = "WEIGHTS", value_parser = values::list)]
    restrict_alpha: Vec<List>,
    /// Set an entry of a short-run matrix to zero, counting from 1; repeat it for more
    #[arg(long, value_name = "LAG,ROW,COLUMN", value_parser = entry)]
    zero_gamma: Vec<[usize; 3]>,
}

impl Restrictions {
    pub(super) fn apply(&self, settings: Fcvar) -> Fcvar {
        let row = |weights: &List| aview1(&weights.0).insert_axis(Axis(0)).to_owned();
        let settings = settings.maybe(self.beta.clone(), Fcvar::known_beta);
        let settings = self.restrict_beta.iter().fold(settings, |settings, (weights, value)| {
            settings.restrict_beta(row(weights), &[*value])
        });
        let settings = self
            .restrict_alpha
            .iter()
            .fold(settings, |settings, weights| settings.restrict_alpha(row(weights)));
        self.zero_gamma.iter().fold(settings, |settings, &[lag, row, column]| {
            settings.zero_gamma(lag, row - 1, column - 1)
        })
    }
}
