//! How much the type of a process changes a test's critical values.

use fbm_sim::{Functional, MonteCarlo, ProcessType};

fn main() -> Result<(), fbm_sim::Error> {
    let monte_carlo = MonteCarlo::new(50_000, 1);
    for process_type in [ProcessType::I, ProcessType::II] {
        let statistic = Functional::cointegrating_t(0.2, 0.4, 0.5).process_type(process_type);
        println!("{}\n", statistic.critical_values(500, &monte_carlo)?);
    }
    Ok(())
}
