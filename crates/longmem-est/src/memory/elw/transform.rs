//! The Fourier sums of `(1-L)^e y` at any `|e| <= 1/2`, without a convolution.
//!
//! Truncation leaves out of a geometric filter's transform only what its final state `P(u)` would
//! go on to produce. So with `z = exp(i lambda)` and `Y` the Fourier sum of `y`,
//!
//! ```text
//! W = (1-z)^e Y + z (sin(pi e) / pi) * integral of exp(e s) u v P(u) / (1 - u z) ds,
//! ```
//!
//! where `z / (1 - u z) = (v - (1-z)) / (v^2 + u |1-z|^2)` has a real denominator.

use super::quadrature::{MAX_NODES, Quadrature};
use fts_core::fft::Complex64;
use fts_core::periodogram::frequency;
use fts_core::recent::Recent;
use fts_core::simd::{self, Simd, WithSimd, exp, load, store, vectorize};
use fts_core::{InputError, check};
use std::array::from_fn;
use std::f64::consts::FRAC_PI_2;
use std::sync::{Arc, OnceLock};

/// Frequencies handled side by side.
const LANES: usize = 16;
type Lanes = [f64; LANES];
/// Up to so many frequencies the tables are small, and are kept for the next series of that length.
const MOST_KEPT: usize = 1024;
/// The searches' grids are of whole multiples of one over this.
pub(super) const LATTICE: f64 = 100.0;

/// Complex numbers by frequency, laid out for vector instructions.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct ComplexLanes {
    re: Lanes,
    im: Lanes,
}

impl ComplexLanes {
    #[inline(always)]
    fn load<S: Simd>(&self, at: usize) -> [S::f64s; 2] {
        [load::<S>(&self.re[at..]), load::<S>(&self.im[at..])]
    }
}

/// Lanes that no line of the cache divides.
#[derive(Debug, Clone, Copy, Default)]
#[repr(align(64))]
struct Aligned(Lanes);

fn to_lanes(values: &[Complex64]) -> Vec<ComplexLanes> {
    let pack = |chunk: &[Complex64]| {
        let at = |i: usize| chunk.get(i).copied().unwrap_or_default();
        ComplexLanes { re: from_fn(|i| at(i).re), im: from_fn(|i| at(i).im) }
    };
    values.chunks(LANES).map(pack).collect()
}

/// All that the transform needs of a series.
#[derive(Debug)]
pub(super) struct Digest {
    sums: Vec<ComplexLanes>,
    states: Vec<f64>,
}

/// What depends on `e` and not on the series.
#[derive(Debug)]
struct Order {
    weights: [f64; MAX_NODES],
    /// `(1-z)^e`.
    gains: Vec<ComplexLanes>,
}

/// The tables for one length and its lowest frequencies.
#[derive(Debug)]
pub(super) struct Transform {
    quadrature: Quadrature,
    /// `1 - z`.
    pub(super) gaps: Vec<Complex64>,
    gap_lanes: Vec<ComplexLanes>,
    /// `log(1 - z)`.
    log_gaps: Vec<ComplexLanes>,
    /// `1 / (v^2 + u |1-z|^2)`, by group of frequencies and then by node.
    reciprocals: Vec<Aligned>,
    /// The digest of a 1 followed by zeros.
    pub(super) impulse: Digest,
    /// The running sums of `log lambda_j`.
    pub(super) log_frequency_sums: Vec<f64>,
    /// The orders of the lattice from -1/2 to 1/2, as they are needed.
    lattice: Vec<OnceLock<Box<Order>>>,
}

impl Transform {
    pub(super) fn get(n: usize, m: usize) -> Result<Arc<Self>, InputError> {
        thread_local!(static KEPT: Recent<(usize, usize), Arc<Transform>> = const { Recent::new() });
        if let Some(kept) = KEPT.with(|kept| kept.get(&(n, m))) {
            return Ok(kept);
        }
        let made = Arc::new(Self::new(n, m)?);
        if m <= MOST_KEPT {
            KEPT.with(|kept| kept.keep((n, m), Arc::clone(&made)));
        }
        Ok(made)
    }

    fn new(n: usize, m: usize) -> Result<Self, InputError> {
        let quadrature = Quadrature::new(n);
        check::room("bandwidth", m * (16 + quadrature.len()))?;
        let (mut gaps, mut log_gaps) = (Vec::with_capacity(m), Vec::with_capacity(m));
        for j in 1..=m.next_multiple_of(LANES) {
            let half = frequency(j.min(m), n) / 2.0;
            let (sine, cosine) = half.sin_cos();
            gaps.push(2.0 * sine * Complex64::new(sine, -cosine));
            log_gaps.push(Complex64::new((2.0 * sine).ln(), half - FRAC_PI_2));
        }
        let gap_lanes = to_lanes(&gaps);
        check::count("bandwidth", m, 1..=check::MAX_VALUES / MAX_NODES)?;
        let mut reciprocals = check::zeros("bandwidth", gap_lanes.len() * quadrature.len())?;
        vectorize(
            #[inline(always)]
            || {
                for (rows, gap) in reciprocals.chunks_mut(quadrature.len()).zip(&gap_lanes) {
                    let nodes = quadrature.kept.iter().zip(&quadrature.shed);
                    for (row, (u, v)) in rows.iter_mut().zip(nodes) {
                        let Aligned(row) = row;
                        // |1-z|^2 is twice the real part of 1-z.
                        (0..LANES).for_each(|i| row[i] = 1.0 / (v * v + 2.0 * u * gap.re[i]));
                    }
                }
            },
        );
        gaps.truncate(m);
        let state = |shed: &f64| ((n - 1) as f64 * (-shed).ln_1p()).exp();
        let impulse = Digest {
            sums: to_lanes(&Vec::from_iter(gaps.iter().map(|gap| 1.0 - gap))),
            states: quadrature.shed.iter().map(state).collect(),
        };
        let log_frequency_sums = (1..=m).scan(0.0, |sum, j| {
            *sum += frequency(j, n).ln();
            Some(*sum)
        });
        Ok(Self {
            log_frequency_sums: log_frequency_sums.collect(),
            lattice: (0..=LATTICE as usize).map(|_| OnceLock::new()).collect(),
            log_gaps: to_lanes(&log_gaps),
            quadrature,
            gaps,
            gap_lanes,
            reciprocals,
            impulse,
        })
    }

    /// The digest of `y`, whose Fourier sums are `sums`.
    pub(super) fn digest(&self, y: &[f64], sums: &[Complex64]) -> Digest {
        Digest { sums: to_lanes(sums), states: self.quadrature.final_states(y) }
    }

    fn order(&self, e: f64, m: usize) -> Order {
        let mut gains = self.log_gaps[..m.div_ceil(LANES)].to_vec();
        vectorize(
            #[inline(always)]
            || {
                for gain in &mut gains {
                    for i in 0..LANES {
                        let (size, (sine, cosine)) = (exp(e * gain.re[i]), sin_cos(e * gain.im[i]));
                        (gain.re[i], gain.im[i]) = (size * cosine, size * sine);
                    }
                }
            },
        );
        Order { weights: self.quadrature.weights(e), gains }
    }

    /// `sum over j = 1..=m of |W_j|^2` for the series `main` plus `share` of the impulse.
    pub(super) fn power(&self, e: f64, m: usize, main: &Digest, share: f64) -> f64 {
        let (place, all) = ((e + 0.5) * LATTICE + 1e-13, self.gaps.len());
        let point = place as usize;
        if all > 8 * MOST_KEPT || place - point as f64 > 2e-13 {
            return self.power_at(&self.order(e, m), m, main, share);
        }
        let order = || Box::new(self.order((point as f64 - LATTICE / 2.0) / LATTICE, all));
        self.power_at(self.lattice[point].get_or_init(order), m, main, share)
    }

    fn power_at(&self, order: &Order, m: usize, main: &Digest, share: f64) -> f64 {
        let (other, mut plain, mut shed) = (&self.impulse, order.weights, [0.0; MAX_NODES]);
        let states = main.states.iter().zip(&other.states).zip(&self.quadrature.shed);
        for ((plain, shed), ((main, other), v)) in plain.iter_mut().zip(&mut shed).zip(states) {
            *plain *= main + share * other;
            *shed = *plain * v;
        }
        let nodes = self.quadrature.len();
        let weights = [&plain[..nodes], &shed[..nodes]];
        simd::arch().dispatch(Power { transform: self, order, weights, m, main, share })
    }
}

struct Power<'a> {
    transform: &'a Transform,
    order: &'a Order,
    /// Each node's weight times its state, and that times `v`.
    weights: [&'a [f64]; 2],
    m: usize,
    main: &'a Digest,
    share: f64,
}

impl WithSimd for Power<'_> {
    type Output = f64;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> f64 {
        let Self { transform, order, weights: [plain, shed], m, main, share } = self;
        let (zero, share, vectors) =
            (simd.splat_f64s(0.0), simd.splat_f64s(share), LANES / S::F64_LANES);
        let (mut total, mut powers) = (zero, [0.0; LANES]);
        let groups = transform.reciprocals.chunks(plain.len()).take(m.div_ceil(LANES));
        for (g, rows) in groups.enumerate() {
            let (mut with_shed, mut with_gap) = ([zero; LANES], [zero; LANES]);
            for ((row, &shed), &plain) in rows.iter().zip(shed).zip(plain) {
                let (shed, plain) = (simd.splat_f64s(shed), simd.splat_f64s(plain));
                for v in 0..vectors {
                    let row = load::<S>(&row.0[v * S::F64_LANES..]);
                    with_shed[v] = simd.mul_add_e_f64s(shed, row, with_shed[v]);
                    with_gap[v] = simd.mul_add_e_f64s(plain, row, with_gap[v]);
                }
            }
            let is_whole = (g + 1) * LANES <= m;
            for v in 0..vectors {
                let at = v * S::F64_LANES;
                let (gap, gain) =
                    (transform.gap_lanes[g].load::<S>(at), order.gains[g].load::<S>(at));
                let (main, impulse) =
                    (main.sums[g].load::<S>(at), transform.impulse.sums[g].load::<S>(at));
                let re = simd.mul_add_e_f64s(share, impulse[0], main[0]);
                let im = simd.mul_add_e_f64s(share, impulse[1], main[1]);
                let w_re = simd.sub_f64s(
                    simd.mul_add_e_f64s(gain[0], re, with_shed[v]),
                    simd.mul_add_e_f64s(gain[1], im, simd.mul_f64s(gap[0], with_gap[v])),
                );
                let w_im = simd.sub_f64s(
                    simd.mul_add_e_f64s(gain[0], im, simd.mul_f64s(gain[1], re)),
                    simd.mul_f64s(gap[1], with_gap[v]),
                );
                let power = simd.mul_add_e_f64s(w_re, w_re, simd.mul_f64s(w_im, w_im));
                match is_whole {
                    true => total = simd.add_f64s(total, power),
                    false => store::<S>(&mut powers[at..], power),
                }
            }
        }
        simd.reduce_sum_f64s(total) + powers[..m % LANES].iter().sum::<f64>()
    }
}

// The C library's functions are scalar calls. Over these short ranges Taylor series are as accurate
// as the quadrature, and the compiler vectorises them.

const INVERSE_FACTORIALS: [f64; 18] = {
    let mut values = [1.0; 18];
    let mut k = 1;
    while k < values.len() {
        values[k] = values[k - 1] / k as f64;
        k += 1;
    }
    values
};

/// For `|x| <= pi / 4`.
#[inline(always)]
fn sin_cos(x: f64) -> (f64, f64) {
    let (mut sine, mut cosine) = (0.0, 0.0);
    for k in (0..9).rev() {
        sine = sine * -(x * x) + INVERSE_FACTORIALS[2 * k + 1];
        cosine = cosine * -(x * x) + INVERSE_FACTORIALS[2 * k];
    }
    (x * sine, cosine)
}
