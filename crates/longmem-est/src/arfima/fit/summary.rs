//! The printed summary of a fit.

use super::ArfimaFit;
use crate::arfima::model::ArfimaModel;
use crate::arfima::model::choices::Likelihood;
use crate::arfima::model::orders::Part;
use fts_core::distributions::chi_squared_tail;
use fts_core::format::{number, or_dash};
use fts_core::moments;
use std::fmt;

fn term(value: f64, name: &str) -> String {
    format!(" {} {}{name}", if value < 0.0 { '-' } else { '+' }, number(value.abs()))
}

fn power(base: &str, exponent: usize) -> String {
    if exponent == 1 { format!(" {base}") } else { format!(" {base}^{exponent}") }
}

fn polynomial(model: &ArfimaModel, part: Part) -> String {
    let (orders, values) = (model.orders, &model.values[model.orders.range(part)]);
    let lagged = |(lag, value): (usize, &f64)| {
        term(-part.sign() * value, &power("L", lag * orders.step(part)))
    };
    let terms: String = orders.of(part).iter().zip(values).map(lagged).collect();
    if terms.is_empty() { terms } else { format!("(1{terms}) ") }
}

/// The model's name, such as `ARFIMA(1, d, [3, 5])(1, 0)[12]`.
fn title(model: &ArfimaModel) -> String {
    let [ar, ma, sar, sma] = model.orders.lags.map(|lags| match lags.is_full() {
        true => lags.count().to_string(),
        false => format!("{:?}", Vec::from_iter(lags.iter())),
    });
    let is_seasonal = model.seasonal_ar().len() + model.seasonal_ma().len() > 0;
    let seasonal = if is_seasonal {
        format!("({sar}, {sma})[{}]", model.orders.period)
    } else {
        String::new()
    };
    format!("ARFIMA({ar}, d, {ma}){seasonal}")
}

impl ArfimaFit {
    /// The fitted model, written out with its signs.
    pub fn equation(&self) -> String {
        let model = &self.model;
        let trend = model.trend().iter().zip(1..).filter(|&(&value, _)| value != 0.0);
        let trend = trend.map(|(value, degree)| term(-value, &power("t", degree)));
        let season = model.season().map(|_| " - season".to_owned());
        let regressors =
            model.coefficients().iter().zip(1..).map(|(value, i)| term(-value, &format!(" x{i}")));
        let series = format!("y{}", trend.chain(season).chain(regressors).collect::<String>());
        let mean = if model.mean() == 0.0 { String::new() } else { term(-model.mean(), "") };
        let centred = match (model.differences, series.len()) {
            (0, _) => series,
            (1, 1) => "(1-L) y".into(),
            (1, _) => format!("(1-L) ({series})"),
            (times, _) => format!("(1-L)^{times} ({series})"),
        };
        let [ar, ma, sar, sma] = Part::ALL.map(|part| polynomial(model, part));
        let d = model.d() - model.differences as f64;
        format!("{ar}{sar}(1-L)^{d:.4} ({centred}{mean}) = {ma}{sma}e")
    }

    /// What the table of parameters leaves unsaid.
    fn notes(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(restricted) = self.restricted() {
            write!(f, "\n  The interval for d is from the profile of the restricted likelihood")?;
            match self.settings.likelihood {
                Likelihood::Restricted => write!(f, ".")?,
                _ => {
                    write!(f, ",\n  whose own estimate is less biased: d = {:.4}.", restricted.d())?
                }
            }
            if restricted.in_pieces() {
                write!(
                    f,
                    "\n  That interval joins separate peaks, which trade d against the other terms."
                )?;
            }
        } else if self.parameters[0].profile.is_some() {
            write!(
                f,
                "\n  Rounding defeats the restricted likelihood, so d has no interval; see --interval asymptotic."
            )?;
        }
        if self.d_se().is_some() && self.parameter("mean").is_some_and(|mean| mean.se.is_some()) {
            write!(
                f,
                "\n  The mean's interval takes d as known, so it is too narrow; `fts mean` allows for that."
            )?;
        }
        if let Some(period) = self.model.season() {
            write!(f, "\n  Means of the season of {period} rows, from the first row's:")?;
            let means = self.model.seasonal_means();
            for line in means[..means.len().min(24)].chunks(6) {
                write!(f, "\n  ")?;
                line.iter().try_for_each(|&mean| write!(f, "{:>12}", number(mean)))?;
            }
            if means.len() > 24 {
                write!(f, "\n  and {} more, under `seasonal_means`.", means.len() - 24)?;
            }
        }
        Ok(())
    }

    fn diagnostics(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lags = self.ljung_box_lags();
        if let Ok(test) = self.ljung_box(lags) {
            write!(
                f,
                "\n  Ljung-Box Q({lags}) {:.2}, p = {:.4}",
                test.statistic(),
                test.p_value()
            )?;
        }
        let (mean, sigma) = (moments::mean(&self.residuals), self.model.sigma2.sqrt());
        let moment = |power: i32| {
            self.residuals.iter().map(|e| ((e - mean) / sigma).powi(power)).sum::<f64>()
                / self.n() as f64
        };
        let (skewness, kurtosis) = (moment(3) / moment(2).powf(1.5), moment(4) / moment(2).powi(2));
        let statistic =
            self.n() as f64 * (skewness.powi(2) / 6.0 + (kurtosis - 3.0).powi(2) / 24.0);
        if statistic.is_finite() {
            let p_value = chi_squared_tail(statistic, 2);
            write!(
                f,
                "\n  skewness {skewness:.2}, kurtosis {kurtosis:.2}; Jarque-Bera {statistic:.2}, p = {p_value:.4}"
            )?;
        }
        Ok(())
    }
}

impl fmt::Display for ArfimaFit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let settings = &self.settings;
        writeln!(f, "{} by {}\n  {}", title(&self.model), settings.likelihood, self.equation())?;
        let differenced = ["", " of the first differences", " of the second differences"]
            .get(self.model.differences);
        writeln!(
            f,
            "  {} observations{}{}",
            self.n(),
            differenced.unwrap_or(&" of the third differences"),
            match self.gaps() {
                0 => String::new(),
                1 => ", and 1 gap that the likelihood skips".into(),
                gaps => format!(", and {gaps} gaps that the likelihood skips"),
            }
        )?;
        if let Some(n) = self.estimated_on {
            writeln!(f, "  The estimates and their errors come from another sample, of {n}.")?;
        }
        writeln!(
            f,
            "  log-likelihood {:.3}, AIC {:.3}, BIC {:.3}",
            self.loglik,
            self.aic(),
            self.bic()
        )?;
        let errors = if settings.robust { "robust s.e." } else { "std. error" };
        write!(f, "  {:<6}{:>12}{errors:>13}{:>9}   95% interval", "", "estimate", "p-value")?;
        for parameter in &self.parameters {
            let is_testable = !["sigma", "df"].contains(&parameter.name());
            let p_value = or_dash(parameter.p_value().filter(|_| is_testable), 4);
            let se = parameter.se.map_or("-".into(), number);
            write!(
                f,
                "\n  {:<6}{:>12}{se:>13}{p_value:>9}",
                parameter.name,
                number(parameter.value)
            )?;
            if let Some(interval) = parameter.interval() {
                write!(f, "   [{}, {}]", number(interval.lower()), number(interval.upper()))?;
            }
        }
        self.notes(f)?;
        self.diagnostics(f)?;
        if self.maxima.get(1).is_some_and(|rival| rival.loglik <= self.maxima[0].loglik) {
            write!(
                f,
                "\n  Of {} peaks of the likelihood, this is the highest.",
                self.maxima.len()
            )?;
        }
        self.chosen.iter().try_for_each(|chosen| write!(f, "\n  {chosen}"))?;
        self.warnings.iter().try_for_each(|warning| write!(f, "\nWarning: {warning}"))
    }
}
