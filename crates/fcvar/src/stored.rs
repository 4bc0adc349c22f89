//! A fit made again from its keys, with no search.

use crate::likelihood::Layout;
use crate::{Error, Fcvar, FcvarFit, Model, Peak, StandardErrors};
use fts_core::check;
use fts_core::stored::Remarks;
use ndarray::{Array2, ArrayView2};
use serde::Deserialize;

type Rows = Vec<Vec<f64>>;

/// The keys of an [`FcvarFit`] that hold its model.
#[derive(Debug, Deserialize)]
pub struct StoredFcvar {
    d: f64,
    b: f64,
    loglik: f64,
    alpha: Rows,
    beta: Rows,
    gamma: Vec<Rows>,
    omega: Rows,
    rho: Option<Vec<f64>>,
    xi: Option<Vec<f64>>,
    mu: Option<Vec<f64>>,
    maxima: Vec<Peak>,
    free_parameters: usize,
    #[serde(flatten)]
    remarks: Remarks,
}

fn matrix(rows: &Rows) -> Array2<f64> {
    let shape = (rows.len(), rows.first().map_or(0, Vec::len));
    Array2::from_shape_fn(shape, |(i, j)| rows[i].get(j).copied().unwrap_or(f64::NAN))
}

impl StoredFcvar {
    /// What the keys of a `fit` lack: `R` of its covariance `R' R`.
    pub fn root(fit: &FcvarFit) -> ArrayView2<'_, f64> {
        fit.se.root.view()
    }

    /// The fit that these `settings`, with every choice made, gave for `x`.
    ///
    /// # Errors
    /// The parts do not belong together.
    pub fn restore(
        self,
        settings: &Fcvar,
        x: ArrayView2<'_, f64>,
        root: ArrayView2<'_, f64>,
    ) -> Result<FcvarFit, Error> {
        let model = Model {
            d: self.d,
            b: self.b,
            alpha: matrix(&self.alpha),
            beta: matrix(&self.beta),
            gamma: self.gamma.iter().map(matrix).collect(),
            omega: matrix(&self.omega),
            rho: self.rho.map(Into::into),
            xi: self.xi.map(Into::into),
            mu: self.mu.map(Into::into),
        };
        let layout = Layout::new(settings, x.dim());
        check::same_len("a row of x", x.ncols(), model.series())?;
        check::min_len("x", x.nrows(), settings.initial + 1)?;
        check::same_len("a row of the root", root.ncols(), 2 + layout.len())?;
        let mut as_searched = Array2::zeros(root.dim());
        for (column, place) in root.columns().into_iter().zip(StandardErrors::listed_order(&layout))
        {
            as_searched.column_mut(place).assign(&column);
        }
        Ok(FcvarFit {
            settings: settings.clone(),
            se: StandardErrors::new(&layout, as_searched),
            roots: model.roots()?,
            model,
            loglik: self.loglik,
            free_parameters: self.free_parameters,
            maxima: self.maxima,
            chosen: self.remarks.chosen(),
            warnings: self.remarks.warnings(),
            data: x.to_owned().into_shared(),
        })
    }
}
