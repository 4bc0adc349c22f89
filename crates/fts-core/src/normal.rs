//! Standard normal draws in bulk, by the ziggurat of Marsaglia and Tsang (2000).
//!
//! The draws are most of the cost of a path. rand_distr makes a call per draw; a loop that keeps the
//! generator in registers takes half the time.

use rand::{Rng, RngExt};
use std::sync::LazyLock;

const LAYERS: usize = 1024;
/// Where the tail begins, and the area of each layer under `exp(-x^2 / 2)`. They are the solution
/// that makes the layers end at the mode.
const TAIL: f64 = 4.038849846109504;
const AREA: f64 = 0.001226324646353088;

/// The width of each layer from the base up, and then 0.
static WIDTHS: LazyLock<[f64; LAYERS + 1]> = LazyLock::new(|| {
    let mut widths = [0.0; LAYERS + 1];
    (widths[0], widths[1]) = (AREA / height(TAIL), TAIL);
    for layer in 1..LAYERS - 1 {
        widths[layer + 1] = (-2.0 * (height(widths[layer]) + AREA / widths[layer]).ln()).sqrt();
    }
    widths
});

fn height(x: f64) -> f64 {
    (-0.5 * x * x).exp()
}

/// Fills `values` with independent standard normal draws.
#[inline(never)]
pub fn fill_normal<R: Rng + ?Sized>(rng: &mut R, values: &mut [f64]) {
    let widths = &*WIDTHS;
    let mut filled = 0;
    while filled < values.len() {
        // The inner loop makes no call. It ends at a point that may lie above the curve.
        let mut layer = 0;
        let run = values[filled..].iter_mut().position(|value| {
            let bits = rng.next_u64();
            layer = bits as usize % LAYERS;
            // The layer takes the lowest 10 bits, and a uniform on (-1, 1) the highest 53.
            *value = ((bits as i64 >> 10) | 1) as f64 * (f64::EPSILON / 2.0) * widths[layer];
            value.abs() >= widths[layer + 1]
        });
        let Some(run) = run else { return };
        filled += run;
        let x = values[filled];
        if layer == 0 {
            values[filled] = tail(rng).copysign(x);
            filled += 1;
        } else {
            let (bottom, top) = (height(widths[layer]), height(widths[layer + 1]));
            filled += usize::from(bottom + (top - bottom) * rng.random::<f64>() < height(x));
        }
    }
}

/// A normal draw beyond [`TAIL`], by rejection from an exponential.
#[cold]
fn tail<R: Rng + ?Sized>(rng: &mut R) -> f64 {
    loop {
        let [along, up] = [(); 2].map(|()| -(1.0 - rng.random::<f64>()).ln());
        if 2.0 * up > (along / TAIL).powi(2) {
            return TAIL + along / TAIL;
        }
    }
}

#[cfg(all(test, feature = "stats"))]
mod tests {
    use super::*;
    use crate::distributions::normal_quantile;

    #[test]
    fn the_layers_end_at_the_mode() {
        let top = WIDTHS[LAYERS - 1];
        assert!((top * (1.0 - height(top)) / AREA - 1.0).abs() < 1e-9);
    }

    #[test]
    fn fifty_million_draws_fill_each_band_of_the_law_as_they_should() {
        let lower = [1e-6, 5e-6, 2e-5, 1e-4, 1e-3, 0.01]
            .into_iter()
            .chain((1..20).map(|i| f64::from(i) / 40.0));
        let levels: Vec<f64> =
            lower.clone().chain([0.5]).chain(lower.rev().map(|p| 1.0 - p)).collect();
        let edges: Vec<f64> = levels.iter().map(|&level| normal_quantile(level)).collect();
        let (mut rng, mut draws) = (crate::stream(1, 0), vec![0.0; 10_000]);
        let mut counts = vec![0.0; edges.len() + 1];
        for _ in 0..5000 {
            fill_normal(&mut rng, &mut draws);
            draws.iter().for_each(|draw| counts[edges.partition_point(|edge| edge < draw)] += 1.0);
        }
        for (band, count) in [&[0.0], &levels[..], &[1.0]].concat().windows(2).zip(counts) {
            let expected = 5e7 * (band[1] - band[0]);
            assert!((count - expected).abs() < 4.0 * expected.sqrt(), "{band:?}: {count}");
        }
    }
}
