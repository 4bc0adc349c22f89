//! The region of a search, its starting values, and the maxima of Whittle's approximation in it.

use super::peaks::Peaks;
use crate::arfima::likelihood::whittle::Spectrum;
use crate::arfima::model::dynamics::{has_unit_root, inverse_roots};
use crate::arfima::model::orders::{Orders, Part};
use fts_core::newton::{LocalMaximum, climb_surface};

/// The parameters that one stage of the search ranges over.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Space {
    pub(crate) orders: Orders,
    pub(crate) d_range: (f64, f64),
    /// How many times the series was differenced before its periodogram was taken.
    pub(crate) differences: usize,
    pub(crate) n: usize,
}

impl Space {
    pub(crate) fn bounds(&self) -> Vec<(f64, f64)> {
        self.orders.bounds(self.d_range)
    }

    /// Whether a part has a root that the sample could not tell from 1.
    pub(crate) fn has_unit_root(&self, at: &[f64], part: Part) -> bool {
        let polynomial = self.orders.polynomial(&self.orders.values(at), part);
        has_unit_root(&inverse_roots(&polynomial, part.sign()), self.n)
    }

    /// The coordinates of these `parts` that are angles.
    fn angles(&self, parts: [Part; 2]) -> impl Iterator<Item = usize> {
        let even = parts.into_iter().filter(|&part| self.orders.of(part).is_even());
        even.flat_map(|part| self.orders.range(part))
    }

    /// A point with no partial autocorrelation of these `parts` within `distance / n` of 1 or -1;
    /// `None` if that is so already.
    pub(super) fn off_the_circle(
        &self,
        at: &[f64],
        parts: [Part; 2],
        distance: f64,
    ) -> Option<Vec<f64>> {
        let (widest, mut moved) = ((1.0 - distance / self.n as f64).asin(), at.to_vec());
        self.angles(parts).for_each(|i| moved[i] = moved[i].clamp(-widest, widest));
        (moved != at).then_some(moved)
    }

    /// The starting values for `orders`, which are this space's or nested in them: low and high
    /// memory, each traded against a root near 1, and AR and MA roots that nearly cancel.
    pub(super) fn starts(&self, orders: Orders) -> Vec<Vec<f64>> {
        let [p, q, seasonal_p, seasonal_q] = orders.lags.map(|lags| lags.count());
        let at = |share: f64, angles: &[(Part, usize, f64)]| {
            let mut start = vec![0.0; 1 + self.orders.count()];
            start[0] = self.d_range.0 + share * (self.d_range.1 - self.d_range.0);
            for &(part, position, angle) in angles {
                let is_angle = self.orders.of(part).is_even();
                start[self.orders.range(part).start + position] =
                    if is_angle { angle } else { angle.sin() };
            }
            start
        };
        let cancelling =
            |[ar, ma]: [Part; 2], angle| at(0.65, &[(ar, 0, angle), (ma, 0, angle - 0.05)]);
        let mut starts = vec![at(0.75, &[])];
        if p > 0 {
            starts.extend([at(0.1, &[(Part::Ar, 0, 1.35)]), at(0.45, &[(Part::Ar, 0, 0.7)])]);
        }
        if q > 0 {
            starts.extend([at(0.95, &[(Part::Ma, 0, 1.1)]), at(0.2, &[(Part::Ma, 0, -0.8)])]);
        }
        if p > 0 && q > 0 {
            starts.extend(
                [1.3, 0.6, -0.6, -1.3].map(|angle| cancelling([Part::Ar, Part::Ma], angle)),
            );
        }
        if seasonal_p > 0 && seasonal_q > 0 {
            starts.extend(
                [1.1, -0.8].map(|angle| cancelling([Part::SeasonalAr, Part::SeasonalMa], angle)),
            );
        }
        if p > 1 && q > 1 {
            // A pair of complex roots in each polynomial, at one frequency after another.
            starts.extend([-1.2, -0.7, -0.25, 0.25, 0.7, 1.2].map(|angle| {
                at(
                    0.65,
                    &[
                        (Part::Ar, 0, angle),
                        (Part::Ar, 1, -1.0),
                        (Part::Ma, 0, angle),
                        (Part::Ma, 1, -0.95),
                    ],
                )
            }));
        }
        starts
    }

    /// The start for the twin of a peak: `d` lower by 1, and an AR root near 1. That root lies below
    /// the lowest Fourier frequency, where the periodogram cannot show it.
    pub(super) fn twin(&self, at: &[f64]) -> Option<Vec<f64>> {
        let lags = self.orders.of(Part::Ar);
        (lags.count() > 0 && lags.is_full()).then(|| {
            let mut start = at.to_vec();
            start[1..=lags.count()].rotate_right(1);
            start[2..=lags.count()].iter_mut().for_each(|angle| *angle = -*angle);
            start[0] = (start[0] - 1.0).max(self.d_range.0);
            start[1] = (1.0 - 3.0 / self.n as f64).asin();
            start
        })
    }

    /// The maxima of Whittle's approximation with all but the coefficients of
    /// `orders` held at zero.
    fn climb_guide(&self, guide: &mut Spectrum, orders: Orders) -> Vec<LocalMaximum> {
        let mut bounds = self.bounds();
        for part in Part::ALL {
            bounds[self.orders.range(part)][orders.of(part).count()..].fill((0.0, 0.0));
        }
        let mut peaks = Peaks::default();
        for start in self.starts(orders) {
            peaks.add(climb_surface(guide, &start, &bounds, &|at, _| peaks.has(at)));
        }
        peaks.into_sorted()
    }

    /// The maxima of Whittle's approximation in this space, the highest first.
    pub(super) fn whittle_maxima(&self, guide: &mut Spectrum) -> Vec<LocalMaximum> {
        self.climb_guide(guide, self.orders)
    }

    /// Starts in which an AR and an MA root nearly cancel, added to Whittle's estimate of the model
    /// without them. Beside 1 or -1 they make a peak in the spectrum too narrow for the bands to show.
    pub(super) fn cancelling_starts(&self, guide: &mut Spectrum) -> Vec<Vec<f64>> {
        let orders = self.orders;
        if [Part::Ar, Part::Ma]
            .iter()
            .any(|&part| orders.of(part).count() == 0 || !orders.of(part).is_full())
        {
            return Vec::new();
        }
        let nested = self.climb_guide(guide, orders.nested(Part::Ar).nested(Part::Ma));
        let Some(values) = nested.first().map(|peak| orders.values(&peak.at)) else {
            return Vec::new();
        };
        let with_roots = |roots: [f64; 2]| {
            let mut polynomials = Part::ALL.map(|part| orders.polynomial(&values, part));
            for (part, root) in [Part::Ar, Part::Ma].into_iter().zip(roots) {
                let own = &mut polynomials[part as usize];
                (1..own.len()).rev().for_each(|lag| own[lag] -= root * own[lag - 1]);
                own[0] += part.sign() * root;
            }
            orders.coordinates(values[0], polynomials.each_ref().map(Vec::as_slice))
        };
        let narrow = [1.5, 4.0].map(|distance| 1.0 - distance / self.n as f64);
        let mut pairs = vec![narrow, narrow.map(|root| -root)];
        if orders.count() > 2 {
            pairs.extend([[0.8, 0.77], [0.45, 0.5]]);
        }
        pairs.into_iter().map(with_roots).collect()
    }

    /// Whittle's highest maximum in each model that has one coefficient fewer in some part.
    pub(super) fn nested_maxima(&self, guide: &mut Spectrum) -> Vec<(Part, Vec<f64>)> {
        let highest = |part| {
            Some((part, self.climb_guide(guide, self.orders.nested(part)).into_iter().next()?.at))
        };
        self.orders.parts().filter_map(highest).collect()
    }
}
