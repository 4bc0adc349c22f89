//! The memory that is left beside one or two AR terms.

use fts_core::maybe::Maybe;
use longmem_est::{Arfima, Interval};

/// Two terms can make a cycle.
const HIGHEST_ORDER: usize = 2;
/// Residuals pass for white above this p-value.
const WHITE_LEVEL: f64 = 0.01;
/// What one more parameter must add to a log-likelihood, at 5%.
const SIGNIFICANT_GAIN: f64 = 1.92;

/// The restricted estimate of `d` in an ARFIMA with no MA terms.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Autoregression {
    pub(crate) order: usize,
    /// Whether the AR roots are complex.
    pub(crate) has_cycle: bool,
    pub(crate) d: f64,
    pub(crate) interval: Interval,
}

impl Autoregression {
    /// That of the lowest order to which a further term adds nothing, if its residuals are white.
    pub(crate) fn fit(x: &[f64], trend: Option<usize>) -> Option<Self> {
        for order in 1..=HIGHEST_ORDER {
            let settings = Arfima::new().ar(order + 1).maybe(trend, Arfima::trend);
            let table = settings.order_table(x).ok()?;
            let [own, next] = table.rows().last_chunk()?;
            if next.common_loglik() - own.common_loglik() < SIGNIFICANT_GAIN {
                let fit = own.fit();
                let is_white = fit.ljung_box(fit.ljung_box_lags()).ok()?.p_value() > WHITE_LEVEL;
                let top = is_white.then(|| fit.restricted())??;
                let has_cycle = matches!(fit.model().ar(), [a, b] if a * a + 4.0 * b < 0.0);
                return Some(Self { order, has_cycle, d: top.d(), interval: top.interval() });
            }
        }
        None
    }
}
