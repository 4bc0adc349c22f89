//! The errors of each forecaster, and the tests between them.

use super::rivals::Rival;
use crate::autocorrelation::lagged_products;
use crate::distributions::{normal_quantile, student_t_p_value};
use crate::format::{number, or_dash};
use crate::{Forecast, moments};
use std::fmt;

/// One forecaster in a [`BacktestResult`]. Each list runs over the horizons from 1, and has `None`
/// where too few targets exist.
#[derive(Debug, Clone, PartialEq)]
pub struct BacktestModel {
    name: &'static str,
    count: Vec<usize>,
    rmse: Vec<Option<f64>>,
    mae: Vec<Option<f64>>,
    coverage: Vec<Option<f64>>,
    dm: Vec<Option<f64>>,
    p_value: Vec<Option<f64>>,
    forecasts: Vec<Vec<Option<f64>>>,
}

impl BacktestModel {
    /// `model`, or the name of a [rival](crate::Backtest).
    pub fn name(&self) -> &str {
        self.name
    }

    /// The number of targets scored: those within the data, less any gaps.
    pub fn count(&self) -> &[usize] {
        &self.count
    }

    /// The root mean squared error.
    pub fn rmse(&self) -> &[Option<f64>] {
        &self.rmse
    }

    /// The mean absolute error.
    pub fn mae(&self) -> &[Option<f64>] {
        &self.mae
    }

    /// The share of the targets within the model's 95% interval. A rival has none, and its list is
    /// empty.
    pub fn coverage(&self) -> &[Option<f64>] {
        &self.coverage
    }

    /// The statistic of Diebold and Mariano (1995) on the model's squared errors less this rival's,
    /// as Harvey, Leybourne and Newbold (1997) correct it. Negative favours the model, whose own list
    /// is empty.
    pub fn dm(&self) -> &[Option<f64>] {
        &self.dm
    }

    /// The two-sided p-value of [`dm`](Self::dm), by Student's t.
    pub fn p_value(&self) -> &[Option<f64>] {
        &self.p_value
    }

    /// The forecasts, by origin and then by horizon; `None` where a regressor's value is unknown.
    pub fn forecasts(&self) -> &[Vec<Option<f64>>] {
        &self.forecasts
    }
}

/// The outcome of a [`Backtest`](crate::Backtest). Its `Display` is a table.
#[derive(Debug, Clone, PartialEq)]
pub struct BacktestResult {
    origins: Vec<usize>,
    refit: Option<usize>,
    models: Vec<BacktestModel>,
    has_regressors: bool,
}

/// The statistic and its p-value, from the differences of the losses at horizon `h`.
fn diebold_mariano(mut losses: Vec<f64>, h: usize) -> Option<(f64, f64)> {
    let (m, mean) = (losses.len(), moments::mean(&losses));
    (m > h).then_some(())?;
    losses.iter_mut().for_each(|loss| *loss -= mean);
    let products = lagged_products(&losses, 0, h - 1);
    let (count, h) = (m as f64, h as f64);
    let variance = |taper: f64| {
        let lagged = products
            .iter()
            .zip(0_u32..)
            .skip(1)
            .map(|(sum, k)| sum * (1.0 - taper * f64::from(k) / h));
        (products[0] + 2.0 * lagged.sum::<f64>()) / count
    };
    // Bartlett's weights keep the variance positive where equal ones do not.
    let variance =
        Some(variance(0.0)).filter(|&plain| plain > 0.0).unwrap_or_else(|| variance(1.0));
    let statistic = mean * ((count + 1.0 - 2.0 * h + h * (h - 1.0) / count) / variance).sqrt();
    statistic.is_finite().then(|| (statistic, student_t_p_value(statistic, m - 1)))
}

impl BacktestResult {
    pub(super) fn new(
        x: &[f64],
        own: &[Forecast],
        rivals: Vec<Rival>,
        refit: Option<usize>,
        has_regressors: bool,
    ) -> Self {
        let (first, horizon) = (x.len() - own.len(), own[0].mean().len());
        // The errors are in this unit, so that their fourth powers stay in range.
        let (unit, reach) = (own[0].se()[0], normal_quantile(0.975));
        let error = |forecasts: &[f64], at: usize, h: usize| {
            x.get(first + at + h).map_or(f64::NAN, |target| (target - forecasts[h]) / unit)
        };
        let average = |values: Vec<f64>| (!values.is_empty()).then(|| moments::mean(&values));
        let score = |(name, forecasts): Rival| {
            let (count, [rmse, mae, coverage, dm, p_value]) =
                (Vec::new(), [const { Vec::new() }; 5]);
            let known = |row: &Vec<f64>| {
                row.iter().map(|&value| value.is_finite().then_some(value)).collect()
            };
            let mut model = BacktestModel {
                name,
                count,
                rmse,
                mae,
                coverage,
                dm,
                p_value,
                forecasts: forecasts.iter().map(known).collect(),
            };
            for h in 0..horizon {
                let errors = forecasts.iter().enumerate().map(|(at, row)| (at, error(row, at, h)));
                let errors: Vec<(usize, f64)> =
                    errors.filter(|(_, error)| error.is_finite()).collect();
                let each = |loss: &dyn Fn(usize, f64) -> f64| {
                    errors.iter().map(|&(at, e)| loss(at, e)).collect()
                };
                model.count.push(errors.len());
                model.rmse.push(average(each(&|_, e| e * e)).map(|square| unit * square.sqrt()));
                model.mae.push(average(each(&|_, e| unit * e.abs())));
                if name == "model" {
                    model.coverage.push(average(each(&|at, e| {
                        f64::from(unit * e.abs() <= reach * own[at].se()[h])
                    })));
                } else {
                    let test = diebold_mariano(
                        each(&|at, e| error(own[at].mean(), at, h).powi(2) - e * e),
                        h + 1,
                    );
                    model.dm.push(test.map(|test| test.0));
                    model.p_value.push(test.map(|test| test.1));
                }
            }
            model
        };
        let model = ("model", own.iter().map(|forecast| forecast.mean().to_vec()).collect());
        let models = [model].into_iter().chain(rivals).map(score).collect();
        Self { origins: (first..x.len()).collect(), refit, models, has_regressors }
    }

    /// The number of rows that each origin knows.
    pub fn origins(&self) -> &[usize] {
        &self.origins
    }

    /// After how many origins the estimates were made again, if ever.
    pub fn refit(&self) -> Option<usize> {
        self.refit
    }

    /// The model, and then its rivals.
    pub fn models(&self) -> &[BacktestModel] {
        &self.models
    }

    /// The forecaster of this [name](BacktestModel::name).
    pub fn model(&self, name: &str) -> Option<&BacktestModel> {
        self.models.iter().find(|model| model.name == name)
    }
}

impl fmt::Display for BacktestResult {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "Backtest from {} origins, estimated on the first {} rows",
            self.origins.len(),
            self.origins[0]
        )?;
        self.refit.map_or(Ok(()), |refit| write!(f, " and again every {refit}"))?;
        write!(
            f,
            "\n  ahead  {:<12}{:>7}{:>12}{:>12}{:>9}{:>8}{:>9}",
            "forecaster", "count", "RMSE", "MAE", "covered", "DM", "p-value"
        )?;
        let horizon = self.models[0].count.len();
        let is_shown =
            |h: usize| h == 0 || h + 1 == horizon || horizon <= 3 || h + 1 == horizon.div_ceil(2);
        for (h, model) in (0..horizon)
            .filter(|&h| is_shown(h))
            .flat_map(|h| self.models.iter().map(move |model| (h, model)))
        {
            let at = |values: &[Option<f64>]| values.get(h).copied().flatten();
            let [rmse, mae] =
                [&model.rmse, &model.mae].map(|values| at(values).map_or("-".into(), number));
            let covered =
                at(&model.coverage).map_or("-".into(), |share| format!("{:.1}%", 100.0 * share));
            let (dm, p_value) = (or_dash(at(&model.dm), 2), or_dash(at(&model.p_value), 4));
            write!(
                f,
                "\n  {:>5}  {:<12}{:>7}{rmse:>12}{mae:>12}{covered:>9}{dm:>8}{p_value:>9}",
                h + 1,
                model.name,
                model.count[h]
            )?;
        }
        write!(
            f,
            "\n  DM is Diebold and Mariano's test of equal squared errors; negative favours the model."
        )?;
        write!(f, "\n  `covered` is the share of the targets within the model's 95% interval.")?;
        if horizon > 3 {
            write!(f, " `models` has every horizon.")?;
        }
        if self.has_regressors {
            write!(
                f,
                "\n  The regressors take their true later values, which a real forecast would not know."
            )?;
        }
        Ok(())
    }
}
