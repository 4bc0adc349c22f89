//! The definition, summed in double-double arithmetic (about 31 digits).

#[derive(Clone, Copy)]
struct Wide(f64, f64);

impl Wide {
    fn sum(a: f64, b: f64) -> Self {
        let total = a + b;
        let taken = total - a;
        Self(total, (a - (total - taken)) + (b - taken))
    }

    fn add(self, other: Self) -> Self {
        let Self(high, low) = Self::sum(self.0, other.0);
        Self::sum(high, low + self.1 + other.1)
    }

    fn mul(self, other: Self) -> Self {
        let high = self.0 * other.0;
        Self::sum(high, self.0.mul_add(other.0, -high) + self.0 * other.1 + self.1 * other.0)
    }

    fn div(self, divisor: f64) -> Self {
        let high = self.0 / divisor;
        Self::sum(high, ((-high).mul_add(divisor, self.0) + self.1) / divisor)
    }
}

pub(crate) struct Oracle(Vec<Wide>);

impl Oracle {
    pub(crate) fn new(d: f64, n: usize) -> Self {
        let mut value = Wide(1.0, 0.0);
        let next = |lag: usize| {
            let current = value;
            value = value.mul(Wide::sum(lag as f64, -d)).div(lag as f64 + 1.0);
            current
        };
        Self((0..n).map(next).collect())
    }

    /// The coefficients of the fractional lag.
    pub(crate) fn into_lag(mut self) -> Self {
        self.0.iter_mut().for_each(|value| *value = Wide(-value.0, -value.1));
        self.0[0] = Wide(0.0, 0.0);
        self
    }

    pub(crate) fn coefficient(&self, lag: usize) -> f64 {
        self.0[lag].0
    }

    /// Output `t`, and the sum of its absolute terms.
    pub(crate) fn at(&self, x: &[f64], t: usize) -> (f64, f64) {
        let (mut sum, mut size) = (Wide(0.0, 0.0), 0.0);
        for (weight, &value) in self.0.iter().zip(x[..=t].iter().rev()) {
            sum = sum.add(weight.mul(Wide(value, 0.0)));
            size += (weight.0 * value).abs();
        }
        (sum.0, size)
    }

    /// The largest error of `output` at `positions`, as a share of the sum of absolute terms.
    pub(crate) fn worst_error(
        &self,
        x: &[f64],
        output: &[f64],
        positions: impl IntoIterator<Item = usize>,
    ) -> f64 {
        let errors = positions.into_iter().map(|t| {
            let (exact, size) = self.at(x, t);
            if output[t] == exact { 0.0 } else { (output[t] - exact).abs() / size }
        });
        errors.fold(0.0, f64::max)
    }
}
