//! Where results, notes and progress go.

use crate::files::Files;
use crate::report::{Report, Warning};
use anyhow::Result;
use fts_core::{Interrupt, MonteCarlo};
use fts_report::Plot;
use indicatif::{ProgressBar, ProgressStyle};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, BufWriter, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::time::Duration;

/// Work that ends sooner shows no progress.
const QUICK: Duration = Duration::from_millis(500);

#[derive(Debug, clap::Args)]
#[group(skip)]
pub(crate) struct Options {
    /// Write one JSON object, at full precision and with the warnings
    #[arg(long, global = true)]
    json: bool,
    /// Write the result to this file, whole or not at all
    #[arg(short, long, global = true, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Use this many threads; results do not depend on it [default: all cores]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub(crate) threads: Option<u16>,
    /// Print no notes or progress; warnings stay
    #[arg(short, long, global = true)]
    quiet: bool,
}

pub(crate) struct Session {
    options: Options,
    /// The warnings that came with no result, such as of rows dropped.
    pub(crate) warnings: Vec<Warning>,
    pub(crate) files: Files,
    /// Hidden unless standard error is a terminal.
    bar: ProgressBar,
}

/// Turns the spinner into a bar.
fn show_count(bar: &ProgressBar, done: u64, total: u64) {
    if bar.length() != Some(total) {
        let style = ProgressStyle::with_template("{bar:40} {pos}/{len}, {eta} left");
        bar.set_style(style.expect("a valid template"));
        bar.set_length(total);
    }
    bar.set_position(done);
}

impl Session {
    /// The libraries count the fits of a table on the `interrupt`.
    pub(crate) fn new(options: Options, interrupt: Interrupt) -> Result<Self> {
        let bar = if options.quiet { ProgressBar::hidden() } else { ProgressBar::new_spinner() };
        bar.set_style(ProgressStyle::with_template("{spinner} {elapsed}")?);
        if !bar.is_hidden() {
            let bar = bar.clone();
            // If this thread cannot start, there is only no spinner.
            _ = std::thread::Builder::new().spawn(move || {
                std::thread::sleep(QUICK);
                while !bar.is_finished() {
                    match interrupt.progress() {
                        (done, total) if done < total => show_count(&bar, done, total),
                        _ => bar.tick(),
                    }
                    std::thread::sleep(Duration::from_millis(120));
                }
            });
        }
        let mut files = Files::default();
        options
            .output
            .iter()
            .filter(|path| *path != Path::new("-"))
            .try_for_each(|path| files.writes(path))?;
        Ok(Self { options, warnings: Vec::new(), files, bar })
    }

    /// Checks a place that the command will write to.
    pub(crate) fn claim(&mut self, path: Option<&Path>) -> Result<()> {
        path.map_or(Ok(()), |path| self.files.writes(path))
    }

    /// The file of `-o`, for a command that writes it itself and still shows a result.
    pub(crate) fn take_output(&mut self) -> Option<PathBuf> {
        self.options.output.take()
    }

    pub(crate) fn wants_json(&self) -> bool {
        self.options.json
    }

    pub(crate) fn note(&self, note: impl std::fmt::Display) {
        if !self.options.quiet {
            self.say("note", note);
        }
    }

    /// A note that is part of the answer, and so is printed even with `--quiet`.
    pub(crate) fn tell(&self, note: impl std::fmt::Display) {
        self.say("note", note);
    }

    pub(crate) fn warn(&mut self, code: &str, message: impl ToString) {
        self.say("warning", message.to_string());
        self.warnings.push(Warning { code: code.into(), message: message.to_string() });
    }

    /// Passes on the reader's warnings, each after `prefix`.
    pub(crate) fn warn_of(&mut self, table: &fts_io::Table, prefix: &str) {
        for (code, message) in table.warning_codes().iter().zip(table.warnings()) {
            self.warn(code, format_args!("{prefix}{message}"));
        }
    }

    /// Warns that one column among all has no result.
    pub(crate) fn skip(&mut self, name: &str, error: &anyhow::Error) {
        self.warn("column-failed", format_args!("the column `{name}` is left out: {error:#}"));
    }

    fn say(&self, kind: &str, message: impl std::fmt::Display) {
        self.bar.suspend(|| _ = writeln!(io::stderr(), "{kind}: {message}"));
    }

    /// A callback for the libraries that turns the spinner into a bar.
    pub(crate) fn progress(&self) -> impl Fn(u64, u64) -> ControlFlow<()> + Send + Sync + use<> {
        let bar = self.bar.clone();
        move |done, total| {
            if bar.elapsed() > QUICK {
                show_count(&bar, done, total);
            }
            ControlFlow::Continue(())
        }
    }

    /// Without a seed, one is drawn and reported.
    pub(crate) fn monte_carlo(&self, replications: u64, seed: Option<u64>) -> MonteCarlo {
        let seed = seed.unwrap_or_else(|| {
            let drawn = RandomState::new().hash_one(0) >> 32;
            self.tell(format_args!("the seed is {drawn}; --seed {drawn} repeats this run"));
            drawn
        });
        MonteCarlo::new(replications, seed).progress(self.progress())
    }

    pub(crate) fn plot(
        &self,
        path: Option<&Path>,
        plot: impl FnOnce() -> Result<Plot>,
    ) -> Result<()> {
        path.map_or(Ok(()), |path| Ok(fts_report::write_whole(path, plot()?.to_svg()?.as_bytes())?))
    }

    pub(crate) fn show(&self, report: Report) -> Result<()> {
        let text = if self.options.json {
            serde_json::to_string_pretty(&report.into_json(&self.warnings))?
        } else {
            report.into_text()
        };
        self.write(&mut |out| writeln!(out, "{text}"))
    }

    pub(crate) fn write(
        &self,
        fill: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        self.bar.finish_and_clear();
        if let Some(path) = self.options.output.as_ref().filter(|path| *path != Path::new("-")) {
            return Ok(fts_report::write_whole_with(path, fill)?);
        }
        let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
        match fill(&mut out).and_then(|()| out.flush()) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(anyhow::Error::new(error).context("cannot write the result"))
            }
            _ => Ok(()),
        }
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
