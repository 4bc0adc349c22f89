//! The public behaviour of `fracops`.

mod accuracy;
mod bad_input;
mod continuation;
mod identities;
mod known_values;
mod oracle;
mod window;

use fracops::{FracDiff, Method};
use rand::{RngExt, SeedableRng};

const METHODS: [Method; 4] = [Method::Auto, Method::Direct, Method::Fft, Method::Exponentials];

fn filter(d: f64) -> FracDiff {
    FracDiff::new(d).unwrap()
}

fn noise(n: usize, seed: u64) -> Vec<f64> {
    let mut rng = rand_pcg::Pcg64::seed_from_u64(seed);
    (0..n).map(|_| rng.random_range(-1.0..1.0)).collect()
}

#[track_caller]
fn assert_close(actual: &[f64], expected: &[f64], tolerance: f64) {
    assert_eq!(actual.len(), expected.len());
    for (t, (a, e)) in actual.iter().zip(expected).enumerate() {
        assert!((a - e).abs() <= tolerance, "at {t}: {a} against {e}");
    }
}
