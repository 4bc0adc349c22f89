//! From settings and data to a fit.

pub(crate) mod region;
mod search;
mod standard_errors;

use crate::likelihood::design::{Design, Source};
use crate::likelihood::regression::ReducedRank;
use crate::likelihood::restrictions::Restrictions;
use crate::likelihood::switching::{Residuals, maximise};
use crate::likelihood::{Layout, Solution};
use crate::{BetaUncertainty, Error, Fcvar, FcvarFit, Model, Peak, Selection, StandardErrors};
use fts_core::Warning;
use ndarray::ArrayView2;
use region::{Point, Region};

/// How closely an iteration maximises on the grid, and while climbing.
const ROUGH: f64 = 1e-3;
const PRECISE: f64 = 1e-11;
/// Peaks within this of the reported log-likelihood are warned of. All are listed.
const RIVAL_GAP: f64 = 20.0;

/// One model's likelihood on one sample.
pub(crate) struct Problem<'a> {
    settings: &'a Fcvar,
    source: &'a Source,
    restrictions: Restrictions,
    pub(crate) region: Region,
    /// Whether `b` is free although the likelihood does not depend on it.
    pub(crate) idle_b: bool,
}

/// The outcome of a search.
pub(crate) struct Found {
    pub(crate) chosen: Peak,
    peaks: Vec<Peak>,
    converged: bool,
}

impl Fcvar {
    /// Fits the model; time runs down the rows of `x`.
    ///
    /// # Errors
    /// There are too few rows; a column is constant or holds a value that is not finite; the series
    /// are collinear; a setting is out of range; or the restrictions cannot hold.
    pub fn fit(&self, x: ArrayView2<'_, f64>) -> Result<FcvarFit, Error> {
        let source = self.source(x)?;
        let problem = Problem::new(self, &source, x.dim())?;
        problem.report(x, problem.search(&[])?)
    }

    /// The log-likelihood on the search's grid, with the other parameters maximised out, for a plot.
    /// Narrow the bounds of `d` and `b` to see a part of it.
    ///
    /// # Errors
    /// As for [`fit`](Self::fit).
    pub fn surface(&self, x: ArrayView2<'_, f64>) -> Result<Vec<Peak>, Error> {
        let source = self.source(x)?;
        let problem = Problem::new(self, &source, x.dim())?;
        let points: Vec<Peak> =
            search::survey(&problem.region, &|point| problem.loglik(point, ROUGH))
                .into_iter()
                .flatten()
                .collect();
        if points.is_empty() { Err(Error::Collinear) } else { Ok(points) }
    }

    /// The data, prepared for any model with these lags, deterministic terms and range of orders.
    pub(crate) fn source(&self, x: ArrayView2<'_, f64>) -> Result<Source, Error> {
        let region = Region::new(self)?;
        fts_core::check::count("lags", self.lags, 0..=crate::likelihood::design::MAX_LAGS)?;
        Source::new(self, x, region.orders(self.lags))
    }
}

impl<'a> Problem<'a> {
    pub(crate) fn new(
        settings: &'a Fcvar,
        source: &'a Source,
        shape: (usize, usize),
    ) -> Result<Self, Error> {
        let restrictions = Restrictions::new(settings, Layout::new(settings, shape))?;
        let mut region = Region::new(settings)?;
        let idle_b = settings.rank == 0
            && settings.lags == 0
            && region.across_d().directions().len() < region.directions().len();
        if idle_b {
            region = region.across_d();
        }
        Ok(Self { settings, source, restrictions, region, idle_b })
    }

    pub(crate) fn free_parameters(&self) -> usize {
        self.region.directions().len() + self.restrictions.free_coefficients()
    }

    fn solve(&self, design: &Design, tolerance: f64) -> Option<Solution> {
        maximise(
            &self.restrictions,
            design,
            &self.source.first_row(&self.restrictions.layout),
            tolerance,
        )
    }

    fn loglik(&self, [d, b]: Point, tolerance: f64) -> Option<f64> {
        let (design, layout) = (self.source.design(d, b).ok()?, self.restrictions.layout);
        let loglik = match self.restrictions.any || layout.deterministic.has_mu() {
            true => self.solve(&design, tolerance)?.loglik,
            false => ReducedRank::new(layout, design.regressors(&layout, &[]))?.loglik(layout.rank),
        };
        loglik.is_finite().then_some(loglik)
    }

    /// Searches the region, and also climbs from each of `starts`.
    pub(crate) fn search(&self, starts: &[Peak]) -> Result<Found, Error> {
        let survey = search::survey(&self.region, &|point| self.loglik(point, ROUGH));
        let starts: Vec<Point> = starts
            .iter()
            .map(|peak| [peak.d, peak.b])
            .filter(|&point| self.region.holds(point))
            .collect();
        let peaks =
            search::peaks(&self.region, &survey, &starts, &|point| self.loglik(point, PRECISE));
        let chosen = match self.settings.selection {
            Selection::Global => peaks.first(),
            Selection::LargestB => peaks.iter().rev().max_by(|a, b| a.0.b.total_cmp(&b.0.b)),
        };
        let &(chosen, converged) = chosen.ok_or(Error::Collinear)?;
        Ok(Found { chosen, converged, peaks: peaks.iter().map(|(peak, _)| *peak).collect() })
    }

    pub(crate) fn report(&self, x: ArrayView2<'_, f64>, found: Found) -> Result<FcvarFit, Error> {
        let (Peak { d, b, .. }, layout) = (found.chosen, self.restrictions.layout);
        let design = self.source.exact_design(d, b)?;
        let Solution { mut coefficients, converged, .. } =
            self.solve(&design, PRECISE).ok_or(Error::Collinear)?;
        self.restrictions.normalise(&mut coefficients);
        let Residuals { coefficients, factor, loglik, .. } =
            Residuals::new(layout, &design, coefficients).ok_or(Error::Collinear)?;
        let model = Model::from_coefficients(
            &layout,
            [d, b],
            &coefficients,
            factor.t().dot(&factor) / layout.rows as f64,
        );

        let with_beta = b < 0.5 && self.settings.beta_uncertainty == BetaUncertainty::WhenWeak;
        let errors_along = |orders: Vec<Point>| {
            standard_errors::standard_errors(
                self.source,
                &self.restrictions,
                ([d, b], &orders),
                &coefficients,
                with_beta,
            )
        };
        // Across a bound the likelihood need not bend down. The errors then take the bound as given.
        let boundary = self.region.boundary([d, b]);
        let mut errors = errors_along(self.region.directions()).or_else(|| {
            let edge = self.region.edge_through([d, b]);
            boundary
                .as_ref()
                .and_then(|_| errors_along(edge.map_or(Vec::new(), |edge| edge.directions())))
        });
        if let Some(errors) = errors.as_mut().filter(|_| self.idle_b) {
            errors[1] = None;
        }
        let roots = model.roots()?;
        let rivals = found
            .peaks
            .iter()
            .filter(|peak| **peak != found.chosen && loglik - peak.loglik < RIVAL_GAP);
        let mut warnings: Vec<Warning> =
            rivals.map(|peak| Warning::rival_peak(peak.d, peak.b, loglik - peak.loglik)).collect();
        warnings.extend(boundary);
        warnings.extend(self.idle_b.then(|| Warning::not_identified("b")));
        warnings.extend((!converged || !found.converged).then_some(Warning::NotConverged));
        warnings.extend(errors.is_none().then_some(Warning::SingularHessian));
        warnings.extend((!roots.is_stable()).then_some(Warning::Unstable));
        Ok(FcvarFit {
            settings: self.settings.clone(),
            se: StandardErrors::new(
                &layout,
                &errors.unwrap_or_else(|| vec![None; 2 + coefficients.len()]),
            ),
            free_parameters: self.free_parameters(),
            maxima: found.peaks,
            data: x.to_owned().into_shared(),
            model,
            loglik,
            roots,
            warnings,
        })
    }
}
