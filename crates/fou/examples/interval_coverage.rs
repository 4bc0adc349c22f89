//! How often the 95% interval for the drift covers it, with H and sigma known and estimated.

use fou::{Error, Fou, MonteCarlo, Process};

const PATHS: u64 = 1000;

fn main() -> Result<(), Error> {
    println!("| H | alpha x span | steps | known | estimated |\n|---|---|---|---|---|");
    for hurst in [0.2, 0.5, 0.8] {
        for (alpha, n) in [(0.0, 1000), (-5.0, 1000), (-20.0, 5000)] {
            let paths = Process::new(hurst, alpha)?.plan(n)?.paths(&MonteCarlo::new(PATHS, 1))?;
            let estimated = Fou::new(1.0 / n as f64);
            print!("| {hurst} | {alpha} | {n} |");
            for settings in [estimated.hurst(hurst).sigma(1.0), estimated] {
                let mut covered = 0.0;
                for path in paths.columns() {
                    let interval = settings.fit(&path.to_vec())?.interval();
                    covered += f64::from(interval.is_some_and(|interval| interval.contains(alpha)));
                }
                print!(" {:.1}% |", 100.0 * covered / PATHS as f64);
            }
            println!();
        }
    }
    Ok(())
}
