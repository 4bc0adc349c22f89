//! Finds a cycle of irregular length: a hump in the periodogram, too broad to count as a season.
//!
//! Under long memory the spectrum only falls, so no band stands above those on both sides of it. The
//! series must not be differenced first, since that makes a hump of any two real AR roots.

use crate::Warning;
use crate::sample::Sample;
use fts_core::fft::Complex64;

/// The lowest ordinate of a hump, which leaves three to compare it with below.
const FIRST: usize = 5;
/// A hump must be this many times as high as each side.
const HEIGHT: f64 = 2.0;
/// The signed root of the likelihood ratio that it needs against each side.
const CRITICAL: f64 = 2.75;
/// The cure keeps at least so many frequencies.
const MIN_BANDWIDTH: usize = 4;

/// The number of some ordinates, and their sum.
#[derive(Debug, Clone, Copy)]
struct Stretch(f64, f64);

impl Stretch {
    /// The evidence that its exponential ordinates have a higher mean than those of the `side`.
    fn above(self, side: Self) -> f64 {
        let (own, other) = (self.1 / self.0, side.1 / side.0);
        if !(own > HEIGHT * other && other > 0.0) {
            return 0.0;
        }
        let pooled = (self.1 + side.1) / (self.0 + side.0);
        (2.0 * (self.0 * (pooled / own).ln() + side.0 * (pooled / other).ln())).sqrt()
    }
}

/// The warning of the clearest hump that starts among the lowest `m` of the Fourier `sums`.
pub(super) fn find(sample: &Sample, sums: &[Complex64], m: usize) -> Option<Warning> {
    let used = sample.usable(1..=sums.len().min(4 * m));
    let power = |j: &usize| sums[j - 1].norm_sqr();
    let mut totals = vec![0.0; used.len() + 1];
    used.iter().enumerate().for_each(|(at, j)| totals[at + 1] = totals[at] + power(j));
    let stretch = |from: usize, to: usize| Stretch((to - from) as f64, totals[to] - totals[from]);

    // The bands count usable ordinates, which a season thins evenly.
    let starts = std::iter::successors(Some(FIRST), |k| Some(k + k / 8 + 1));
    let humps = starts.take_while(|&k| 2 * k < used.len() && used[k - 1] <= m).map(|k| {
        let sides = [stretch(0, 3 * k / 4), stretch(2 * k - 1, used.len().min(4 * k))];
        let [below, beyond] = sides.map(|side| stretch(k - 1, 3 * k / 2).above(side));
        (k, below.min(beyond))
    });
    let (k, _) = humps.filter(|hump| hump.1 > CRITICAL).max_by(|a, b| a.1.total_cmp(&b.1))?;
    let moment: f64 = used[k - 1..3 * k / 2].iter().map(|j| *j as f64 * power(j)).sum();
    let centre = moment / stretch(k - 1, 3 * k / 2).1;
    // At a third of its frequency, even a sharp cycle has raised the spectrum by only a quarter.
    let bandwidth = MIN_BANDWIDTH.max((centre / 3.0) as usize);
    Some(Warning::cycle((sample.len() as f64 / centre).round(), bandwidth))
}
