//! Least-squares removal of a polynomial trend.

use crate::simd::dot;

/// The highest degree of a trend.
pub const MAX_DEGREE: usize = 10;

/// An orthonormal basis of the polynomials of degree 1 and up on `n` evenly spaced times.
#[derive(Debug, Clone)]
pub struct Trend {
    basis: Vec<Vec<f64>>,
}

impl Trend {
    /// The polynomials up to `degree`, which must be below `n`.
    pub fn new(n: usize, degree: usize) -> Self {
        // Gram's polynomials, by their three-term recurrence in centred time.
        let count = n as f64;
        let link = |k: f64| (k * k * (count * count - k * k) / (4.0 * (4.0 * k * k - 1.0))).sqrt();
        let mut basis: Vec<Vec<f64>> = Vec::new();
        for k in 1..=degree {
            let at = |degree: usize, t: usize| match degree {
                0 => count.sqrt().recip(),
                _ => basis[degree - 1][t],
            };
            let (behind, ahead) = (link(k as f64 - 1.0), link(k as f64));
            if k == 1 {
                // The line needs no recurrence, and this way it is vectorised.
                let (middle, constant) = ((count - 1.0) / 2.0, at(0, 0));
                basis.push((0..n).map(|t| (t as f64 - middle) * constant / ahead).collect());
                continue;
            }
            let next = (0..n).map(|t| {
                let older = behind * at(k - 2, t);
                ((t as f64 - (count - 1.0) / 2.0) * at(k - 1, t) - older) / ahead
            });
            basis.push(next.collect());
        }
        Self { basis }
    }

    /// The values of each polynomial, from degree 1 up.
    pub fn basis(&self) -> &[Vec<f64>] {
        &self.basis
    }

    /// Replaces `values` with their residuals from a constant and the polynomials.
    pub fn remove(&self, values: &mut [f64]) {
        let mean = crate::moments::mean(values);
        values.iter_mut().for_each(|value| *value -= mean);
        for polynomial in &self.basis {
            let coefficient = dot(values, polynomial);
            values.iter_mut().zip(polynomial).for_each(|(value, p)| *value -= coefficient * p);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_polynomial_vanishes_at_its_own_degree_and_not_before() {
        for n in [12, 1000] {
            for degree in 1..=MAX_DEGREE {
                let size_after = |removed: usize| {
                    let times = (0..n).map(|t| 2.0 * t as f64 / n as f64 - 0.7);
                    let mut values: Vec<f64> = times.map(|t| t.powi(degree as i32) + t).collect();
                    Trend::new(n, removed).remove(&mut values);
                    values.iter().fold(0.0, |largest, value| value.abs().max(largest))
                };
                assert!(size_after(degree) < 1e-13 && size_after(degree - 1) > 1e-5);
            }
        }
    }
}
