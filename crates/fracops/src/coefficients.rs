//! The coefficients of `(1-L)^d`.

/// From this lag on the running product carries its rounding error along. Before it the error
/// stays near 1e-15, and short filters are spared the cost.
const COMPENSATED_FROM: usize = 256;

/// Which operator of order `d` a kernel computes.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Operator {
    /// `(1-L)^d`.
    Difference,
    /// `1 - (1-L)^d`.
    Lag,
}

impl Operator {
    /// The sign of every coefficient past lag 0, relative to `(1-L)^d`.
    pub(crate) fn sign(self) -> f64 {
        match self {
            Self::Difference => 1.0,
            Self::Lag => -1.0,
        }
    }

    /// Writes the operator's coefficients at lags `0..out.len()`.
    pub(crate) fn coefficients_into(self, d: f64, out: &mut [f64]) {
        if d.fract() == 0.0 {
            binomials(d, self.sign(), out);
        } else {
            running_product(d, self.sign(), out);
        }
        if let (Self::Lag, Some(first)) = (self, out.first_mut()) {
            *first = 0.0;
        }
    }
}

/// Multiplying before dividing keeps whole numbers whole.
fn binomials(d: f64, first: f64, out: &mut [f64]) {
    let mut value = first;
    for (lag, slot) in out.iter_mut().enumerate() {
        // Adding zero turns -0 into 0.
        *slot = value + 0.0;
        value = value * (lag as f64 - d) / (lag + 1) as f64;
    }
}

fn running_product(d: f64, first: f64, out: &mut [f64]) {
    let (mut value, mut lost) = (first, 0.0);
    for (lag, slot) in out.iter_mut().enumerate() {
        *slot = value;
        let next = (lag + 1) as f64;
        // The ratio is (lag - d) / next. That numerator rounds the same way at every lag of a
        // binade, which makes the product drift, so it is used only while the other form cancels.
        // A rounded 1 + d would drift too.
        let step = 1.0 / next;
        let fall = step + d * step;
        if fall > 0.5 {
            value *= (lag as f64 - d) / next;
        } else if lag < COMPENSATED_FROM {
            value -= value * fall;
        } else {
            let change = lost - value * fall;
            let updated = value + change;
            lost = change - (updated - value);
            value = updated;
        }
    }
}
