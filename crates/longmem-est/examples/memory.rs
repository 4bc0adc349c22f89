//! Estimates the memory of a simulated series.

use longmem_est::{Gph, TwoStepElw};
use rand::{RngExt, SeedableRng};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut rng = rand_pcg::Pcg64::seed_from_u64(1);
    let shocks: Vec<f64> = (0..5000).map(|_| rng.random_range(-1.0..1.0)).collect();
    let x = fracops::diff(&shocks, -0.4)?;
    println!("{}\n\n{}", TwoStepElw::new().fit(&x)?, Gph::new().fit(&x)?);
    Ok(())
}
