//! The public behaviour of `longmem-est`. The cases on real data are in the workspace's `tests/`.

mod exact_whittle;

use rand::{RngExt, SeedableRng};

/// Truncated fractional noise of order `d`, from uniform shocks.
fn integrated(n: usize, d: f64, seed: u64) -> Vec<f64> {
    let mut rng = rand_pcg::Pcg64::seed_from_u64(seed);
    let shocks: Vec<f64> = (0..n).map(|_| rng.random_range(-1.0..1.0)).collect();
    fracops::diff(&shocks, -d).unwrap()
}
