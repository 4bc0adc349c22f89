//! A study run whole and in two parts gives the same bits.

use fts_core::MonteCarlo;
use rand::RngExt;

type Error = Box<dyn std::error::Error + Send + Sync>;

fn uniform_draws(study: &MonteCarlo) -> Result<Vec<f64>, Error> {
    study.run(
        1,
        || (),
        |(), _replication, rng, out| {
            out[0] = rng.random();
            Ok(())
        },
    )
}

fn main() -> Result<(), Error> {
    let whole = uniform_draws(&MonteCarlo::new(6, 1))?;
    let first = uniform_draws(&MonteCarlo::range(0..2, 1))?;
    let rest = uniform_draws(&MonteCarlo::range(2..6, 1))?;
    println!("whole: {whole:.3?}\nparts: {first:.3?} {rest:.3?}");
    assert_eq!(whole, [first, rest].concat());
    Ok(())
}
