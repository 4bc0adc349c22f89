//! Times the fts crates beside their peers and prints Markdown tables. `benches/run` sets up the
//! Python peers and starts this program.

mod arfima;
mod cointegration;
mod differencing;
mod measure;
mod memory;
mod ornstein_uhlenbeck;
mod peers;
mod simulation;

use std::process::ExitCode;

type Outcome = Result<(), Box<dyn std::error::Error>>;
type Suite = fn() -> Outcome;

const SUITES: [(&str, Suite); 16] = [
    ("diff", differencing::against_peers),
    ("diff-methods", differencing::methods),
    ("fgn", simulation::fgn),
    ("arfima-sim", simulation::arfima),
    ("elw", memory::two_step_elw),
    ("robust", memory::robust),
    ("dfa", memory::fluctuations),
    ("adf", memory::adf),
    ("arfima", arfima::fits),
    ("fcvar", cointegration::fits),
    ("fcvar-level", cointegration::levels),
    ("fou", ornstein_uhlenbeck::laws_and_fits),
    ("fou-ml", ornstein_uhlenbeck::likelihoods),
    ("fgn-fit", memory::fgn),
    ("python", peers::from_python),
    ("python-containers", peers::containers),
];

fn main() -> ExitCode {
    match run(&std::env::args().skip(1).collect::<Vec<_>>()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run(chosen: &[String]) -> Outcome {
    let names = SUITES.map(|(name, _)| name);
    if let Some(unknown) = chosen.iter().find(|name| !names.contains(&name.as_str())) {
        return Err(format!("no suite `{unknown}`; there are {}", names.join(", ")).into());
    }
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global()?;
    println!("One thread unless stated; vectors of {} values.", fts_core::simd::lanes());
    for (name, suite) in SUITES {
        if chosen.is_empty() || chosen.iter().any(|chosen| chosen == name) {
            suite()?;
        }
    }
    Ok(())
}
