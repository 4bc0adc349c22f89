//! The non-negative weights of a spectrum that is a sum of known terms, by Whittle's likelihood.
//!
//! ```text
//! minimise  sum of I_j / g_j + log g_j,    g_j = w' b_j,  w >= 0
//! ```
//!
//! A step of scoring is a non-negative least-squares problem, which finds the weights that are zero.
//! Once those settle, Newton's step on the others converges quadratically.

use crate::memory::whittle_regression::{Matrix, Vector, solve};
use fts_core::simd::{dot_inline, vectorize};

/// Long memory, noise and level shifts.
const TERMS: usize = 3;
const LANES: usize = 8;
const MAX_ITERATIONS: usize = 200;
/// A step that promises less log-likelihood than this is the last.
const LAST_GAIN: f64 = 1e-10;

type Lanes = [f64; LANES];

/// Neighbouring frequencies, side by side for vector instructions.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
struct Group {
    powers: Lanes,
    terms: [Lanes; TERMS],
    /// 1 past the last frequency, where it makes `g` 1 and so adds nothing.
    padding: Lanes,
}

#[derive(Debug, Clone, PartialEq)]
pub(super) struct Terms {
    groups: Vec<Group>,
    count: usize,
    /// A bit for each term that the model has.
    present: usize,
}

/// The objective at some weights, with its derivatives.
struct Point {
    weights: Vector,
    ratios: f64,
    logs: f64,
    gradient: Vector,
    information: Matrix,
    hessian: Matrix,
}

impl Terms {
    /// The periodogram, with the terms other than long memory that the model has.
    pub(super) fn new(powers: &[f64], others: [Option<Vec<f64>>; TERMS - 1]) -> Self {
        let mut groups =
            vec![Group { padding: [1.0; LANES], ..Group::default() }; powers.len().div_ceil(LANES)];
        for (group, powers) in groups.iter_mut().zip(powers.chunks(LANES)) {
            group.powers[..powers.len()].copy_from_slice(powers);
            group.padding[..powers.len()].fill(0.0);
        }
        let mut terms = Self { groups, count: powers.len(), present: 1 };
        for (values, term) in others.iter().zip(1..) {
            if let Some(values) = values {
                terms.set(term, values.iter().copied());
                terms.present |= 1 << term;
            }
        }
        terms
    }

    pub(super) fn set(&mut self, term: usize, values: impl Iterator<Item = f64>) {
        let slots = self.groups.iter_mut().flat_map(|group| &mut group.terms[term]);
        slots.zip(values).for_each(|(slot, value)| *slot = value);
    }

    fn at(&self, weights: Vector) -> Point {
        const MANTISSA: u64 = (1 << 52) - 1;
        let (ratios, products, exponents, gradient, information, curvature) = vectorize(
            #[inline(always)]
            move || {
                let (mut ratios, mut products, mut exponents) =
                    ([0.0; LANES], [1.0_f64; LANES], [0_u64; LANES]);
                let mut gradient = [[0.0; LANES]; TERMS];
                let [mut information, mut curvature] = [[[[0.0; LANES]; TERMS]; TERMS]; 2];
                for group in &self.groups {
                    let (mut shares, mut ratio) = ([[0.0; LANES]; TERMS], [0.0; LANES]);
                    for i in 0..LANES {
                        let [memory, noise, shifts] =
                            [group.terms[0][i], group.terms[1][i], group.terms[2][i]];
                        let g = weights[0] * memory
                            + weights[1] * noise
                            + weights[2] * shifts
                            + group.padding[i];
                        let inverse = g.recip();
                        (shares[0][i], shares[1][i], shares[2][i]) =
                            (memory * inverse, noise * inverse, shifts * inverse);
                        ratio[i] = group.powers[i] * inverse;
                        ratios[i] += ratio[i];
                        // One logarithm of a product serves for all, with its exponent kept apart.
                        let bits = (products[i] * g).to_bits();
                        exponents[i] += bits >> 52;
                        products[i] = f64::from_bits(bits & MANTISSA | 1.0_f64.to_bits());
                    }
                    for a in 0..TERMS {
                        for i in 0..LANES {
                            gradient[a][i] += (1.0 - ratio[i]) * shares[a][i];
                        }
                        for b in 0..=a {
                            for i in 0..LANES {
                                let product = shares[a][i] * shares[b][i];
                                information[a][b][i] += product;
                                curvature[a][b][i] += product * ratio[i];
                            }
                        }
                    }
                }
                (ratios, products, exponents, gradient, information, curvature)
            },
        );
        let sum = |lanes: &Lanes| lanes.iter().sum::<f64>();
        let exponent =
            exponents.iter().sum::<u64>() as f64 - (1023 * LANES * self.groups.len()) as f64;
        let logs = products.iter().product::<f64>().ln() + exponent * std::f64::consts::LN_2;
        let mut point = Point {
            weights,
            ratios: sum(&ratios),
            logs,
            gradient: Vector::default(),
            information: Matrix::default(),
            hessian: Matrix::default(),
        };
        for a in 0..TERMS {
            point.gradient[a] = sum(&gradient[a]);
            for b in 0..=a {
                let expected = sum(&information[a][b]);
                let observed = 2.0 * sum(&curvature[a][b]) - expected;
                (point.information[a][b], point.information[b][a]) = (expected, expected);
                (point.hessian[a][b], point.hessian[b][a]) = (observed, observed);
            }
        }
        point
    }

    /// The best weights, searched from `start`, and `log mean(I / g) + mean(log g)` there.
    pub(super) fn fit(&self, start: Vector) -> (Vector, f64) {
        let (mut point, count) = (self.at(start), self.count as f64);
        for _ in 0..MAX_ITERATIONS {
            let Some((target, gain)) = point.target(self.present) else { break };
            if gain <= LAST_GAIN {
                // At the minimum the ratios average 1. The model's last step is exact to rounding.
                return (target, (point.value() - gain) / count - 1.0);
            }
            let lower = (0..30).find_map(|cuts| {
                let share = 0.5_f64.powi(cuts);
                let next = self.at(std::array::from_fn(|i| {
                    (1.0 - share) * point.weights[i] + share * target[i]
                }));
                (next.value() < point.value()).then_some(next)
            });
            let Some(lower) = lower else { break };
            point = lower;
        }
        (point.weights, (point.ratios / count).ln() + point.logs / count)
    }
}

impl Point {
    fn value(&self) -> f64 {
        self.ratios + self.logs
    }

    /// The minimum of the quadratic model with this `curvature`, among weights that are zero outside
    /// the bits of `free`, and the fall of the model. `None` if a weight would be negative.
    fn minimum(&self, curvature: &Matrix, free: usize) -> Option<(Vector, f64)> {
        let is_free = |i: usize| free >> i & 1 == 1;
        // The step is solved for, since the new weights would lose it to rounding.
        let held: Vector = std::array::from_fn(|i| if is_free(i) { 0.0 } else { -self.weights[i] });
        let (mut matrix, mut right) = (Matrix::default(), held);
        for a in 0..TERMS {
            matrix[a] = std::array::from_fn(|b| {
                if is_free(a) && is_free(b) { curvature[a][b] } else { f64::from(a == b) }
            });
            if is_free(a) {
                right[a] = -self.gradient[a] - dot_inline(&curvature[a], &held);
            }
        }
        let step = solve(matrix, right, TERMS)?;
        let weights: Vector = std::array::from_fn(|i| self.weights[i] + step[i]);
        let change =
            |a: usize| step[a] * (self.gradient[a] + dot_inline(&curvature[a], &step) / 2.0);
        weights
            .iter()
            .all(|&weight| weight >= 0.0)
            .then(|| (weights, -(0..TERMS).map(change).sum::<f64>()))
    }

    /// The weights to move towards, and the fall that they promise.
    fn target(&self, present: usize) -> Option<(Vector, f64)> {
        let positive: usize = (0..TERMS).filter(|&i| self.weights[i] > 0.0).map(|i| 1 << i).sum();
        let would_enter =
            (0..TERMS).any(|i| (present & !positive) >> i & 1 == 1 && self.gradient[i] < 0.0);
        let newton = if would_enter { None } else { self.minimum(&self.hessian, positive) };
        newton.or_else(|| {
            let subsets = (1..=present).filter(|free| free & !present == 0);
            subsets
                .filter_map(|free| self.minimum(&self.information, free))
                .max_by(|a, b| a.1.total_cmp(&b.1))
        })
    }
}
