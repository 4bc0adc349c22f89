//! Rolling-origin forecasts of a fit's own series.

use super::fit::ArfimaFit;
use super::model::data::Data;
use crate::{Backtest, BacktestResult, Error, Forecast, ProcessType, parallel};
use fts_core::backtest::Terms;
use ndarray::Array2;
use std::ops::Range;

impl ArfimaFit {
    /// Forecasts the end of the series from one origin after another, beside simple rivals.
    ///
    /// Nothing of this fit is used but its data and its settings. All is estimated again on the rows
    /// before the first origin: the coefficients, the differences, and any [selected](crate::Arfima::select)
    /// orders. Regressors take their true later values, which a real forecast would not know.
    ///
    /// ```
    /// use longmem_est::{Arfima, Backtest};
    ///
    /// let x = fbm_sim::Arfima::new(0.4)?.plan(1000)?.sample(&mut fbm_sim::stream(1, 0))?;
    /// let result = Arfima::new().fit(&x)?.backtest(Backtest::new(300).horizon(5))?;
    /// println!("{result}");
    /// assert!(result.model("last").unwrap().dm()[0] < Some(-2.0));
    /// # Ok::<(), longmem_est::Error>(())
    /// ```
    ///
    /// # Errors
    /// A setting of `backtest` is out of range, or too few rows are left to fit the model.
    pub fn backtest(&self, backtest: Backtest) -> Result<BacktestResult, Error> {
        let (data, settings) = (&self.data, &self.settings);
        let period = self.model.season().map_or(0, |period| (2.0 * period).ceil() as usize);
        let spans =
            backtest.spans(&data.x, settings.fewest_values(data.regressors.len()).max(period))?;
        let forecasts = parallel::map(0..spans.len(), |at| {
            self.forecasts_from(spans[at].clone(), backtest.ahead())
        });
        let forecasts = forecasts.into_iter().collect::<Result<Vec<_>, _>>()?.concat();
        let season = self.model.level.season;
        let classes = season.map(|season| {
            (0..data.x.len() + backtest.ahead()).map(|row| season.class(row)).collect()
        });
        let terms =
            Terms { trend: settings.trend.unwrap_or(0), classes, regressors: &data.regressors };
        Ok(backtest.score(&data.x, &terms, &forecasts)?)
    }

    /// The forecasts from each of the `origins`, by the fit to the rows before the first.
    fn forecasts_from(
        &self,
        origins: Range<usize>,
        horizon: usize,
    ) -> Result<Vec<Forecast>, Error> {
        let Data { x, regressors, .. } = &self.data;
        let known = Array2::from_shape_fn((origins.start, regressors.len()), |(row, column)| {
            regressors[column][row]
        });
        let model = match self.settings.fit_with(&x[..origins.start], known.view()) {
            Err(Error::CollinearRegressors { .. }) => {
                let reason = "a regressor is constant, or collinear with the others, in the rows before the backtest's first origin; shorten the backtest, or drop that regressor";
                return Err(Error::Unsupported { reason });
            }
            fit => fit?.model,
        };
        let paths = if model.process_type == ProcessType::I {
            model.filter_unexplained(&self.data, origins.clone(), horizon)?
        } else {
            let unexplained = model.unexplained(&self.data)?;
            let from =
                |origin: usize| model.forecast_unexplained(unexplained[..origin].to_vec(), horizon);
            origins.clone().map(from).collect::<Result<_, _>>()?
        };
        let in_levels = |((mut mean, se), origin): ((Vec<f64>, _), usize)| {
            // Past the last row the regressors are unknown, and so is the forecast.
            let later = |values: &Vec<f64>| {
                Vec::from_iter(
                    (origin..origin + horizon).map(|row| *values.get(row).unwrap_or(&f64::NAN)),
                )
            };
            model.level.add_to(
                &mut mean,
                1.0,
                origin,
                &Vec::from_iter(regressors.iter().map(later)),
            );
            Forecast::new(mean, se)
        };
        Ok(paths.into_iter().zip(origins).map(in_levels).collect())
    }
}
