//! Finds the peaks of a season in the periodogram, and names its period.

use super::Spectrum;
use crate::season::empties;

/// An ordinate is compared with up to this many on each side, beyond its nearest neighbours.
const REACH: usize = 16;
/// The lowest ordinate tested, so a season needs about four cycles.
const FIRST: usize = 4;
/// The chance of a false peak anywhere is about one in this.
const ODDS: f64 = 200.0;
/// The periods that data often have. A peak at one of them needs less evidence.
const COMMON: [f64; 4] = [7.0, 12.0, 24.0, 365.25];
const COMMON_THRESHOLD: f64 = 7.0;
/// Long periods, which a sample resolves too coarsely to name by rounding.
const LONG: [f64; 5] = [52.0, 52.18, 168.0, 365.0, 365.25];

/// The period of the series' season, if it has one.
pub(super) fn find(spectrum: &Spectrum<'_>) -> Option<f64> {
    name(&peaks(spectrum), spectrum.sample.len() as f64)
}

/// The frequencies of the significant peaks, in cycles per sample.
fn peaks(spectrum: &Spectrum<'_>) -> Vec<f64> {
    let (n, season, last) = (spectrum.sample.len(), spectrum.sample.season, spectrum.sums.len());
    let is_usable = |j: usize| j <= last && !empties(season, j, n);
    // Indexed by j, with zeros for what is absent or emptied.
    let mut powers = Vec::with_capacity(last + REACH + 2);
    powers.push(0.0);
    powers.extend(spectrum.sums.iter().map(|sum| sum.norm_sqr()));
    powers.resize(last + REACH + 2, 0.0);
    if season.is_some() {
        (1..=last).filter(|&j| !is_usable(j)).for_each(|j| powers[j] = 0.0);
    }

    // With q ordinates of sum S about it, q log(1 + I / S) is a unit exponential.
    let score = |j: usize| {
        let reach = REACH.min(j - 2);
        let around = || (j - reach - 1..j - 1).chain(j + 2..j + reach + 2);
        let sum: f64 = around().map(|k| powers[k]).sum();
        around().filter(|&k| is_usable(k)).count() as f64 * (powers[j] / sum).ln_1p()
    };
    let threshold = (ODDS * last as f64).ln();
    // The score is below q I / S. Eight neighbours have nine ordinates above them in common, whose
    // sum rules out nearly every one.
    let mut found = Vec::new();
    for first in (FIRST..=last).step_by(8) {
        let above: f64 = powers[first + 9..first + REACH + 2].iter().sum();
        let needed = threshold * above / (2 * REACH) as f64;
        let may_be_significant = |j: usize| {
            let above = || powers[j + 2..j + REACH + 2].iter().sum::<f64>();
            powers[j] > needed && (2 * REACH) as f64 * powers[j] > threshold * above()
        };
        if powers[first..first + 8].iter().fold(false, |any, &power| any | (power > needed)) {
            found.extend(
                (first..=last.min(first + 7))
                    .filter(|&j| may_be_significant(j) && score(j) > threshold),
            );
        }
    }
    let common = COMMON.map(|period| (n as f64 / period).round() as usize);
    found.extend(
        common.into_iter().filter(|j| (FIRST..=last).contains(j) && score(*j) > COMMON_THRESHOLD),
    );
    found.retain(|&j| powers[j] > powers[j - 1] && powers[j] > powers[j + 1]);
    found.sort_unstable();

    // Jacobsen's interpolation places a peak between the Fourier frequencies.
    let place = |j: usize| match spectrum.sums[j - 2..] {
        [below, at, above, ..] => {
            j as f64 + ((below - above) / (2.0 * at - below - above)).re.clamp(-0.5, 0.5)
        }
        _ => n as f64 / 2.0,
    };
    found.into_iter().map(place).collect()
}

fn name(peaks: &[f64], n: f64) -> Option<f64> {
    let lowest = *peaks.first()?;
    let gap = |period: f64| (n / period - lowest).abs();
    let long = LONG
        .into_iter()
        .min_by(|a, b| gap(*a).total_cmp(&gap(*b)))
        .filter(|&period| gap(period) <= 0.5);
    let explains_all = |period: &f64| {
        let spacing = n / period;
        peaks.iter().all(|peak| (peak - spacing * (peak / spacing).round()).abs() <= 0.5)
    };
    let whole = || [(n / lowest).round(), 7.0, 12.0, 24.0].into_iter().find(explains_all);
    Some(long.or_else(whole).unwrap_or((10.0 * n / lowest).round() / 10.0))
}
