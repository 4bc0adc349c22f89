//! From settings and data to a fit.

mod profile;
pub(crate) mod region;
mod search;
pub(crate) mod standard_errors;
mod survey;

pub(crate) use survey::{Reach, search_in_turn};

use crate::likelihood::design::Source;
use crate::likelihood::restrictions::Restrictions;
use crate::likelihood::switching::Residuals;
use crate::likelihood::{Layout, Solution};
use crate::{BetaUncertainty, Error, Fcvar, FcvarFit, Model, Peak, Selection, StandardErrors};
use fts_core::Warning;
use ndarray::{Array2, ArrayView2};
use profile::{PRECISE, Profile, THOROUGH};
use region::{Point, Region};
use search::Survey;
use survey::survey;

/// Peaks within this of the reported log-likelihood, plus 1 for each entry of `Gamma`, are warned
/// of.
const RIVAL_GAP: f64 = 20.0;

/// One model's likelihood on one sample.
pub(crate) struct Problem<'a> {
    settings: &'a Fcvar,
    profile: Profile<'a>,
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
        let decision = self.decide(x, true)?;
        let (settings, source) = (&decision.settings, decision.settings.source(x)?);
        let problem = Problem::new(settings, &source, x.dim())?;
        let mut fit = problem.report(x, problem.search(&[])?)?;
        let is_idle = settings.rank == 0 && settings.deterministic.has_rho();
        fit.warnings.extend(is_idle.then(|| Warning::not_identified("rho")));
        let idle_lag = (!self.auto_lags).then(|| crate::auto::idle_lag(&fit, &source)).flatten();
        fit.warnings.splice(..0, decision.warnings.into_iter().chain(idle_lag));
        Ok(FcvarFit { chosen: decision.chosen, ..fit })
    }

    /// The log-likelihood on the search's grid, with the other parameters maximised out, for a plot.
    /// Narrow the bounds of `d` and `b` to see a part of it.
    ///
    /// # Errors
    /// As for [`fit`](Self::fit).
    pub fn surface(&self, x: ArrayView2<'_, f64>) -> Result<Vec<Peak>, Error> {
        let settings = self.decide(x, true)?.settings;
        let source = settings.source(x)?;
        let surveys = survey(&[&Problem::new(&settings, &source, x.dim())?], Reach::Everywhere);
        let points: Vec<Peak> = surveys.into_iter().flatten().flatten().collect();
        if points.is_empty() { Err(Error::Collinear) } else { Ok(points) }
    }

    /// The data, prepared for any model with up to these lags, and these deterministic terms and range of orders.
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
        Ok(Self { settings, profile: Profile::new(source, restrictions), region, idle_b })
    }

    pub(crate) fn free_parameters(&self) -> usize {
        self.region.directions().len() + self.profile.restrictions.free_coefficients()
    }

    /// Peaks within this of the reported log-likelihood are warned of.
    fn rival_gap(&self) -> f64 {
        let layout = self.profile.restrictions.layout;
        RIVAL_GAP + (layout.lags * layout.series.pow(2)) as f64
    }

    /// Searches the region, and also climbs from each of `starts`.
    pub(crate) fn search(&self, starts: &[Peak]) -> Result<Found, Error> {
        self.climb(&survey(&[self], Reach::Rivals)[0], starts)
    }

    /// Climbs from the tops of a `survey`, and from each of `starts`.
    pub(crate) fn climb(&self, survey: &Survey, starts: &[Peak]) -> Result<Found, Error> {
        let starts: Vec<Point> = starts
            .iter()
            .map(|peak| [peak.d, peak.b])
            .filter(|&point| self.region.holds(point))
            .collect();
        let precise = |point| self.profile.loglik(point, &self.profile.design(point)?, PRECISE);
        let mut peaks =
            search::peaks(&self.region, survey, &starts, &precise, &|| self.profile.remember());
        if let Some(&(Peak { d, b, loglik }, _)) = peaks.first()
            && self.profile.improve([d, b], loglik)
        {
            peaks[0] = search::climb(&self.region, [d, b], &precise).unwrap_or(peaks[0]);
            self.profile.remember();
            peaks = search::distinct(peaks);
        }
        let chosen = match self.settings.selection {
            Selection::Global => peaks.first(),
            Selection::LargestB => peaks.iter().rev().max_by(|a, b| a.0.b.total_cmp(&b.0.b)),
        };
        let &(chosen, converged) = chosen.ok_or(Error::Collinear)?;
        Ok(Found { chosen, converged, peaks: peaks.iter().map(|(peak, _)| *peak).collect() })
    }

    pub(crate) fn report(&self, x: ArrayView2<'_, f64>, found: Found) -> Result<FcvarFit, Error> {
        let (Peak { d, b, .. }, layout) = (found.chosen, self.profile.restrictions.layout);
        let source = self.profile.source;
        let design = source.exact_design(&layout, d, b)?;
        let Solution { mut coefficients, converged, .. } =
            self.profile.solve([d, b], &design, THOROUGH).ok_or(Error::Collinear)?;
        let normalised = self.profile.restrictions.normalise(&mut coefficients)?;
        let Residuals { coefficients, factor, loglik, .. } =
            Residuals::new(layout, &design, coefficients).ok_or(Error::Collinear)?;
        let mut model = Model::from_coefficients(
            &layout,
            [d, b],
            &coefficients,
            factor.t().dot(&factor) / layout.rows as f64,
        );

        model.mu.iter_mut().flatten().zip(&source.origin).for_each(|(mu, first)| *mu += first);

        let with_beta = b < 0.5 && self.settings.beta_uncertainty == BetaUncertainty::WhenWeak;
        let errors_along = |orders: Vec<Point>| {
            standard_errors::covariance_root(
                source,
                &normalised,
                ([d, b], &orders),
                &coefficients,
                with_beta,
            )
        };
        // Across a bound the likelihood need not bend down. The errors then take the bound as given.
        let boundary = self.region.boundary([d, b]);
        let mut root = errors_along(self.region.directions()).or_else(|| {
            let edge = self.region.edge_through([d, b]);
            boundary
                .as_ref()
                .and_then(|_| errors_along(edge.map_or(Vec::new(), |edge| edge.directions())))
        });
        if let Some(root) = root.as_mut().filter(|_| self.idle_b) {
            root.column_mut(1).fill(0.0);
        }
        let errors = root.as_ref().map(standard_errors::of_root);
        let roots = model.roots()?;
        let rivals = found
            .peaks
            .iter()
            .filter(|peak| **peak != found.chosen && loglik - peak.loglik < self.rival_gap());
        let mut warnings: Vec<Warning> =
            rivals.map(|peak| Warning::rival_peak(peak.d, peak.b, loglik - peak.loglik)).collect();
        warnings.extend(boundary);
        // Whole differences remove a level after the initial values, and others nearly do.
        let of_mu = errors.as_ref().map_or(&[][..], |errors| &errors[2..][layout.mu()]);
        let idle_mu = of_mu.iter().filter(|se| se.is_none()).count();
        let is_vague = of_mu
            .iter()
            .zip(x.columns())
            .any(|(se, series)| se.is_some_and(|se| se > 10.0 * series.std(0.0)));
        warnings.extend(Warning::doubt("vague-level", idle_mu > 0 || is_vague, "the data say next to nothing of the level mu, so ignore its value; with no initial values they say more"));
        warnings.extend(self.idle_b.then(|| Warning::not_identified("b")));
        warnings.extend((!converged || !found.converged).then_some(Warning::NotConverged));
        warnings.extend(errors.is_none().then_some(Warning::SingularHessian));
        warnings.extend((!roots.is_stable()).then_some(Warning::Unstable));
        Ok(FcvarFit {
            settings: self.settings.clone(),
            se: StandardErrors::new(
                &layout,
                root.unwrap_or_else(|| Array2::zeros((0, 2 + coefficients.len()))),
            ),
            free_parameters: self.free_parameters() - idle_mu,
            maxima: found.peaks,
            chosen: Vec::new(),
            data: x.to_owned().into_shared(),
            model,
            loglik,
            roots,
            warnings,
        })
    }
}
