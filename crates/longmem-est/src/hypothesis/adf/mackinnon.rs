//! MacKinnon's response surfaces for the Dickey-Fuller t statistic of one series.

use crate::Deterministic;
use fts_core::distributions::normal_cdf;

/// The normal score of the p-value as a polynomial in the statistic (MacKinnon 1994).
struct Surface {
    left: [f64; 3],
    /// Where `right` takes over.
    join: f64,
    right: [f64; 4],
    /// Outside this range the polynomials turn back, and the p-value is 0 or 1.
    range: (f64, f64),
}

/// By the number of deterministic terms.
const SURFACES: [Surface; 3] = [
    Surface {
        left: [0.6344, 1.2378, 0.032_496],
        join: -1.04,
        right: [0.4797, 0.935_57, -0.069_99, 0.033_066],
        range: (-19.04, f64::INFINITY),
    },
    Surface {
        left: [2.1659, 1.4412, 0.038_269],
        join: -1.61,
        right: [1.7339, 0.932_02, -0.127_45, -0.010_368],
        range: (-18.83, 2.74),
    },
    Surface {
        left: [3.2512, 1.6047, 0.049_588],
        join: -2.89,
        right: [2.5261, 0.616_54, -0.379_56, -0.060_285],
        range: (-16.18, 0.7),
    },
];

/// The 10%, 5% and 1% points as polynomials in `1 / n` (MacKinnon 2010).
const CRITICAL: [[[f64; 4]; 3]; 3] = [
    [
        [-1.616_82, 0.2656, -2.714, 25.364],
        [-1.941, -0.2686, -3.365, 31.223],
        [-2.565_74, -2.2358, -3.627, 0.0],
    ],
    [
        [-2.566_77, -1.5384, -2.809, 0.0],
        [-2.861_54, -2.8903, -4.234, -40.04],
        [-3.430_35, -6.5393, -16.786, -79.433],
    ],
    [
        [-3.127_05, -2.5856, -3.925, -22.38],
        [-3.410_49, -4.3904, -9.036, -45.374],
        [-3.958_77, -9.0531, -28.428, -134.155],
    ],
];

fn polynomial(coefficients: &[f64], x: f64) -> f64 {
    coefficients.iter().rev().fold(0.0, |value, coefficient| value * x + coefficient)
}

pub(super) fn p_value(statistic: f64, deterministic: Deterministic) -> f64 {
    let Surface { left, join, right, range } = &SURFACES[deterministic.terms()];
    match statistic {
        _ if statistic < range.0 => 0.0,
        _ if statistic > range.1 => 1.0,
        _ => normal_cdf(polynomial(if statistic <= *join { left } else { right }, statistic)),
    }
}

pub(super) fn critical_values(n: usize, deterministic: Deterministic) -> [f64; 3] {
    CRITICAL[deterministic.terms()].map(|coefficients| polynomial(&coefficients, 1.0 / n as f64))
}
