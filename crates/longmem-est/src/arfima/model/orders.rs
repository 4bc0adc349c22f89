//! Which AR and MA coefficients a model has, and the coordinates in which they are searched.
//!
//! The coordinates are `d`, and then one for each coefficient of the four polynomials. Where a
//! polynomial's lags are evenly spaced, its coordinates are angles whose sines are its partial
//! autocorrelations, so that every point is stationary or invertible. Any other subset of lags is
//! searched in its coefficients, and a point with a root inside the unit circle is refused.

use super::dynamics::Dynamics;
use std::f64::consts::FRAC_PI_2;
use std::ops::Range;

/// The sine evens out the information. This bound keeps it 5e-7 from 1.
const WIDEST_ANGLE: f64 = FRAC_PI_2 - 1e-3;

/// One of the four lag polynomials.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Part {
    Ar,
    Ma,
    SeasonalAr,
    SeasonalMa,
}

impl Part {
    pub(crate) const ALL: [Self; 4] = [Self::Ar, Self::Ma, Self::SeasonalAr, Self::SeasonalMa];

    /// The coefficients of `1 - c_1 L - ...` are this times those that users see.
    pub(crate) fn sign(self) -> f64 {
        if matches!(self, Self::Ar | Self::SeasonalAr) { 1.0 } else { -1.0 }
    }

    pub(crate) fn name(self) -> &'static str {
        ["ar", "ma", "sar", "sma"][self as usize]
    }
}

/// A set of lags from 1 to [`Lags::LONGEST`].
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Lags(u64);

impl Lags {
    pub(crate) const LONGEST: usize = 64;

    /// The lags from 1 to `order`.
    pub(crate) fn up_to(order: usize) -> Self {
        (1..=order.min(Self::LONGEST)).fold(Self(0), Self::with)
    }

    pub(crate) fn with(self, lag: usize) -> Self {
        Self(self.0 | 1 << (lag - 1))
    }

    pub(crate) fn count(self) -> usize {
        self.0.count_ones() as usize
    }

    /// The longest lag; 0 if there is none.
    pub(crate) fn degree(self) -> usize {
        Self::LONGEST - self.0.leading_zeros() as usize
    }

    pub(crate) fn iter(self) -> impl Iterator<Item = usize> {
        (1..=self.degree()).filter(move |lag| self.0 >> (lag - 1) & 1 == 1)
    }

    /// Whether the lags are the multiples of the first, with none left out.
    pub(crate) fn is_even(self) -> bool {
        let first = self.0.trailing_zeros() as usize + 1;
        self.degree() == self.count() * first && self.iter().all(|lag| lag % first == 0)
    }

    /// Whether they are all the lags up to an order.
    pub(crate) fn is_full(self) -> bool {
        self.count() == self.degree()
    }
}

/// The lags of each polynomial. Those of the seasonal ones count whole periods.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Orders {
    pub(crate) lags: [Lags; 4],
    pub(crate) period: usize,
}

impl Orders {
    pub(crate) fn plain(p: usize, q: usize) -> Self {
        Self { lags: [p, q, 0, 0].map(Lags::up_to), period: 1 }
    }

    pub(crate) fn of(&self, part: Part) -> Lags {
        self.lags[part as usize]
    }

    /// The number of rows in one lag of a part.
    pub(crate) fn step(&self, part: Part) -> usize {
        if matches!(part, Part::Ar | Part::Ma) { 1 } else { self.period }
    }

    /// The number of AR and MA coefficients.
    pub(crate) fn count(&self) -> usize {
        self.lags.iter().map(|lags| lags.count()).sum()
    }

    /// The degrees of the AR and MA polynomials, once multiplied out.
    pub(crate) fn degrees(&self) -> (usize, usize) {
        let [p, q, seasonal_p, seasonal_q] = self.lags.map(Lags::degree);
        (p + self.period * seasonal_p, q + self.period * seasonal_q)
    }

    /// Whether there is neither a subset nor a seasonal part.
    pub(crate) fn is_plain(&self) -> bool {
        let (p, q) = self.degrees();
        p + q == self.count()
    }

    /// The positions of a part's coordinates.
    pub(crate) fn range(&self, part: Part) -> Range<usize> {
        let first = 1 + self.lags[..part as usize].iter().map(|lags| lags.count()).sum::<usize>();
        first..first + self.of(part).count()
    }

    /// The parts that have coefficients.
    pub(crate) fn parts(self) -> impl Iterator<Item = Part> {
        Part::ALL.into_iter().filter(move |&part| self.of(part).count() > 0)
    }

    /// These orders without the last coefficient of a part.
    pub(crate) fn nested(mut self, part: Part) -> Self {
        self.lags[part as usize].0 ^= 1 << (self.of(part).degree() - 1);
        self
    }

    pub(crate) fn bounds(&self, d_range: (f64, f64)) -> Vec<(f64, f64)> {
        let mut bounds = vec![d_range];
        for lags in self.lags {
            let reach = if lags.is_even() { WIDEST_ANGLE } else { f64::MAX };
            bounds.extend(std::iter::repeat_n((-reach, reach), lags.count()));
        }
        bounds
    }

    /// `d` and the coefficients at these coordinates.
    pub(crate) fn values(&self, at: &[f64]) -> Vec<f64> {
        let mut values = at[..=self.count()].to_vec();
        for part in self.parts() {
            let own = &mut values[self.range(part)];
            if self.of(part).is_even() {
                own.iter_mut().for_each(|angle| *angle = angle.sin());
                (0..own.len()).for_each(|order| step_up(&mut own[..=order], 1.0, 1.0));
            }
            own.iter_mut().for_each(|value| *value *= part.sign());
        }
        values
    }

    /// The coordinates of `d` and of each part's coefficients at every lag, which may stop short.
    pub(crate) fn coordinates(&self, d: f64, polynomials: [&[f64]; 4]) -> Vec<f64> {
        let mut at = vec![d];
        for (part, given) in Part::ALL.into_iter().zip(polynomials) {
            let coefficient = |lag: usize| given.get(lag - 1).map_or(0.0, |c| part.sign() * c);
            let mut own: Vec<f64> = self.of(part).iter().map(coefficient).collect();
            if self.of(part).is_even() {
                step_down(&mut own);
                own.iter_mut().for_each(|partial| *partial = partial.clamp(-1.0, 1.0).asin());
            }
            at.extend(own);
        }
        at
    }

    /// A part's coefficients at every one of its lags, with zeros for those left out.
    pub(crate) fn polynomial(&self, values: &[f64], part: Part) -> Vec<f64> {
        let mut all = vec![0.0; self.of(part).degree()];
        let own = self.of(part).iter().zip(&values[self.range(part)]);
        own.for_each(|(lag, &value)| all[lag - 1] = value);
        all
    }

    /// Whether the roots of each uneven subset lie outside the unit circle.
    pub(crate) fn admits(&self, values: &[f64]) -> bool {
        self.parts().filter(|&part| !self.of(part).is_even()).all(|part| {
            let mut partials = self.polynomial(values, part);
            partials.iter_mut().for_each(|value| *value *= part.sign());
            step_down(&mut partials);
            partials.iter().all(|partial| partial.abs() < WIDEST_ANGLE.sin())
        })
    }

    /// The polynomials multiplied out, for the series after so many `differences`.
    pub(crate) fn dynamics(&self, values: &[f64], differences: usize) -> Dynamics {
        let product = |part: Part, seasonal: Part| {
            let mut product = self.polynomial(values, part);
            if self.of(seasonal).count() > 0 {
                let short = product.clone();
                product.resize(short.len() + self.period * self.of(seasonal).degree(), 0.0);
                for (value, cycles) in values[self.range(seasonal)].iter().zip(1..) {
                    let shifted = &mut product[cycles * self.period - 1..];
                    shifted[0] += value;
                    let terms = shifted[1..].iter_mut().zip(&short);
                    terms.for_each(|(sum, other)| *sum -= part.sign() * value * other);
                }
            }
            product
        };
        Dynamics {
            d: values[0] - differences as f64,
            ar: product(Part::Ar, Part::SeasonalAr),
            ma: product(Part::Ma, Part::SeasonalMa),
        }
    }

    /// The [`dynamics`](Self::dynamics) at these coordinates, if they are admitted.
    pub(crate) fn dynamics_at(&self, at: &[f64], differences: usize) -> Option<Dynamics> {
        let values = self.values(at);
        self.admits(&values).then(|| self.dynamics(&values, differences))
    }
}

/// One step of the Durbin-Levinson recursion, whose partial autocorrelation is the last value. It
/// takes the polynomial `lead - c_1 L - ...` to `keep` times that, less the partial autocorrelation
/// times its reverse. With `keep` 0, the step gives a derivative.
pub(crate) fn step_up(coefficients: &mut [f64], lead: f64, keep: f64) {
    let Some((last, earlier)) = coefficients.split_last_mut() else { return };
    for i in 0..earlier.len().div_ceil(2) {
        let (a, b) = (earlier[i], earlier[earlier.len() - 1 - i]);
        (earlier[i], earlier[earlier.len() - 1 - i]) = (keep * a - *last * b, keep * b - *last * a);
    }
    *last *= lead;
}

/// Overwrites the coefficients of `1 - c_1 L - ...` with its partial autocorrelations.
fn step_down(coefficients: &mut [f64]) {
    for order in (1..coefficients.len()).rev() {
        let partial = coefficients[order];
        coefficients[order] = -partial;
        step_up(&mut coefficients[..=order], -1.0, 1.0);
        coefficients[..order].iter_mut().for_each(|value| *value /= 1.0 - partial * partial);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn coordinates_come_back_and_polynomials_multiply_out() {
        let lags =
            [Lags::up_to(3), Lags::default().with(2).with(5), Lags::up_to(2), Lags::up_to(1)];
        let (orders, at) =
            (Orders { lags, period: 2 }, [1.2, 0.9, -0.4, 0.3, 0.2, -0.1, 0.5, 1.0, -0.7]);
        let values = orders.values(&at);
        let parts = Part::ALL.map(|part| orders.polynomial(&values, part));
        let back = orders.coordinates(1.2, parts.each_ref().map(Vec::as_slice));
        assert!(back.iter().zip(at).all(|(a, b)| (a - b).abs() < 1e-12), "{back:?}");
        assert_eq!(parts[1], [0.0, -0.2, 0.0, 0.0, 0.1]);

        let at_point = |c: &[f64], sign: f64, z: f64| {
            1.0 + sign * c.iter().zip(1..).map(|(c, lag)| c * z.powi(lag)).sum::<f64>()
        };
        let dynamics = orders.dynamics_at(&at, 1).unwrap();
        for (product, first, sign) in [(&dynamics.ar, 0, -1.0), (&dynamics.ma, 1, 1.0)] {
            let factors =
                at_point(&parts[first], sign, 0.7) * at_point(&parts[first + 2], sign, 0.49);
            assert!((at_point(product, sign, 0.7) - factors).abs() < 1e-14);
        }
        assert!(orders.dynamics_at(&[0.0, 0.0, 0.0, 0.0, 0.6, 0.5, 0.0, 0.0, 0.0], 0).is_none());
    }
}
