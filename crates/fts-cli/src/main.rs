//! The `fts` program: arguments in, library calls, results out.

mod commands;
mod files;
#[cfg(test)]
#[path = "../../../tests/release/flags.rs"]
mod flags;
mod forecasts;
mod input;
mod report;
mod series;
mod session;
mod values;

use anyhow::Result;
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use fts_core::{Interrupt, pool};
use fts_pages::plots;
use session::Session;
use std::io::Write;
use std::process::ExitCode;

/// Long-memory time series: differencing, simulation, memory, ARFIMA, fractional cointegration and
/// the fractional Ornstein-Uhlenbeck process.
#[derive(Debug, Parser)]
#[command(name = "fts", version, max_term_width = 100)]
#[command(
    after_help = "Example:\n  fts memory data/nile_minima.csv\n\nEach command has its own --help. The exit status is 1 for bad data or a failed computation, and 2 for bad usage."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten, next_help_heading = "Output")]
    output: session::Options,
}

#[derive(Debug, Subcommand)]
enum Command {
    Report(commands::report::Options),
    Describe(commands::describe::Options),
    Diff(commands::diff::Options),
    Memory(commands::memory::Options),
    Acf(commands::acf::Options),
    Mean(commands::mean::Options),
    Multifractal(commands::fluctuations::MultifractalOptions),
    Dcca(commands::fluctuations::DccaOptions),
    #[command(subcommand)]
    Test(commands::test::Command),
    Arfima(commands::arfima::Options),
    #[command(subcommand)]
    Fcvar(commands::fcvar::Command),
    #[command(subcommand)]
    Fou(commands::fou::Command),
    #[command(subcommand)]
    Simulate(commands::simulate::Command),
    CriticalValues(commands::critical_values::Options),
    Range(commands::range::Options),
    /// Print a script that completes commands and flags in a shell
    #[command(after_help = "Example:\n  fts completions bash -o fts.bash")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// Flags that are each valid but wrong together, or out of range whatever the data.
#[derive(Debug)]
struct Usage(String);

impl std::fmt::Display for Usage {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Usage {}

fn usage(message: impl ToString) -> anyhow::Error {
    let message = message.to_string();
    // The libraries check a size with the other settings, but a lack of memory is no fault of usage.
    if message.starts_with("there is not enough memory") {
        anyhow::anyhow!(message)
    } else {
        Usage(message).into()
    }
}

/// Lets the value of any flag begin with a minus, as in `--d-range -0.5,0.5`.
fn with_negative_values(command: clap::Command) -> clap::Command {
    let allow = |arg: clap::Arg| {
        let takes_value = !arg.is_positional() && arg.get_action().takes_values();
        if takes_value { arg.allow_hyphen_values(true) } else { arg }
    };
    command.mut_args(allow).mut_subcommands(with_negative_values)
}

fn run(Cli { command, output }: Cli, interrupt: Interrupt) -> Result<()> {
    let session = &mut Session::new(output, interrupt)?;
    match command {
        Command::Describe(options) => options.run(session),
        Command::Diff(options) => options.run(session),
        Command::Memory(options) => options.run(session),
        Command::Acf(options) => options.run(session),
        Command::Mean(options) => options.run(session),
        Command::Multifractal(options) => options.run(session),
        Command::Dcca(options) => options.run(session),
        Command::Test(command) => command.run(session),
        Command::Arfima(options) => options.run(session),
        Command::Fcvar(command) => command.run(session),
        Command::Fou(command) => command.run(session),
        Command::Simulate(command) => command.run(session),
        Command::CriticalValues(options) => options.run(session),
        Command::Report(options) => options.run(session),
        Command::Range(options) => options.run(session),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "fts", &mut script);
            session.write(&mut |out| out.write_all(&script))
        }
    }
}

fn main() -> ExitCode {
    let matches = with_negative_values(Cli::command()).get_matches();
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let (threads, interrupt) =
        (pool::threads(cli.output.threads.map(usize::from)), Interrupt::new());
    let Err(error) = pool::run(threads, || interrupt.within(|| run(cli, interrupt.clone()))) else {
        return ExitCode::SUCCESS;
    };
    _ = writeln!(std::io::stderr(), "error: {error:#}");
    ExitCode::from(if error.is::<Usage>() { 2 } else { 1 })
}
