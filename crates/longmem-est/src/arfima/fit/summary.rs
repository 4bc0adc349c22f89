//! The printed summary of a fit.

use super::ArfimaFit;
use fts_core::distributions::chi_squared_tail;
use fts_core::format::{number, or_dash};
use fts_core::moments;
use std::fmt;

fn term(value: f64, name: &str) -> String {
    format!(" {} {}{name}", if value < 0.0 { '-' } else { '+' }, number(value.abs()))
}

fn polynomial(coefficients: &[f64], sign: f64) -> String {
    let power = |lag: usize| if lag == 1 { " L".into() } else { format!(" L^{lag}") };
    let terms: String =
        coefficients.iter().zip(1..).map(|(value, lag)| term(sign * value, &power(lag))).collect();
    if terms.is_empty() { terms } else { format!("(1{terms}) ") }
}

impl ArfimaFit {
    /// The fitted model, written out with its signs.
    pub fn equation(&self) -> String {
        let model = &self.model;
        let regressors =
            model.coefficients.iter().zip(1..).map(|(value, i)| term(-value, &format!(" x{i}")));
        let series = format!("y{}", regressors.collect::<String>());
        let mean = if model.mean == 0.0 { String::new() } else { term(-model.mean, "") };
        let centred = match (model.differences, series.len()) {
            (0, _) => series,
            (1, 1) => "(1-L) y".into(),
            (1, _) => format!("(1-L) ({series})"),
            (times, _) => format!("(1-L)^{times} ({series})"),
        };
        let (ar, ma) = (polynomial(model.ar(), -1.0), polynomial(model.ma(), 1.0));
        format!("{ar}(1-L)^{:.4} ({centred}{mean}) = {ma}e", model.stationary_dynamics().d)
    }

    fn diagnostics(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lags = (self.settings.ar + self.settings.ma + 10).max(12);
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
        writeln!(
            f,
            "ARFIMA({}, d, {}) by {}\n  {}",
            settings.ar,
            settings.ma,
            settings.likelihood,
            self.equation()
        )?;
        let differenced = ["", " of the first differences", " of the second differences"]
            .get(self.model.differences);
        writeln!(
            f,
            "  {} observations{}",
            self.n(),
            differenced.unwrap_or(&" of the third differences")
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
        self.diagnostics(f)?;
        if self.maxima.get(1).is_some_and(|rival| rival.loglik <= self.maxima[0].loglik) {
            write!(
                f,
                "\n  Of {} peaks of the likelihood, this is the highest.",
                self.maxima.len()
            )?;
        }
        self.warnings.iter().try_for_each(|warning| write!(f, "\nWarning: {warning}"))
    }
}
