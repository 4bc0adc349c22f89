//! `cargo xtask record-release`: adds what the checkout offers today to the record of promises.
//!
//! Each guard first checks the earlier releases and then appends its new facts, so a checkout that
//! breaks a promise cannot be recorded. `tests/release/README.md` describes the guards.

mod api;
mod syntax;

use crate::in_workspace;
use anyhow::{Context, Result, ensure};
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::process::Command;

const LIBRARIES: [&str; 9] = [
    "fts-core",
    "fracops",
    "fbm-sim",
    "longmem-est",
    "fcvar",
    "fou",
    "fts-range",
    "fts-io",
    "fts-report",
];

#[derive(Debug, clap::Args)]
pub(crate) struct Options {
    /// A Python that has the packages of .ci/requirements.txt [default: the one that .ci/run makes]
    #[arg(long, value_name = "PATH")]
    python: Option<PathBuf>,
}

fn execute(command: &mut Command) -> Result<()> {
    let status = command.current_dir(in_workspace("")).status();
    let status = status.with_context(|| format!("cannot run {command:?}"))?;
    ensure!(status.success(), "{command:?} failed");
    Ok(())
}

fn recording(program: impl AsRef<Path>) -> Command {
    let mut command = Command::new(program.as_ref());
    command.env("FTS_RECORD_RELEASE", "1");
    command
}

/// The lines of a program that uses every documented item of the libraries.
fn uses_of_the_api() -> Result<Vec<String>> {
    // JSON is an unstable output of rustdoc. Its flags would make Cargo rebuild a shared folder.
    let target = in_workspace("target/api");
    execute(
        Command::new(env!("CARGO"))
            .args(["doc", "--locked", "--no-deps", "--all-features", "--target-dir"])
            .arg(&target)
            .args(LIBRARIES.iter().flat_map(|name| ["--package", name]))
            .env("RUSTC_BOOTSTRAP", "1")
            .env("RUSTDOCFLAGS", "-Z unstable-options --output-format json"),
    )?;
    let mut lines = Vec::new();
    for name in LIBRARIES {
        let path = target.join("doc").join(name.replace('-', "_")).with_extension("json");
        let docs = serde_json::from_slice(&std::fs::read(&path)?)?;
        lines.extend(api::uses(&docs).with_context(|| path.display().to_string())?);
    }
    Ok(lines)
}

fn record_rust_api() -> Result<()> {
    let path = in_workspace("tests/release/record/api.rs");
    let recorded = std::fs::read_to_string(&path)?;
    let (uses, mut known) = (uses_of_the_api()?, recorded.lines().collect::<HashSet<_>>());
    let new: String =
        uses.iter().filter(|line| known.insert(line)).flat_map(|line| [line, "\n"]).collect();
    Ok(fts_report::write_whole(&path, (recorded + &new).as_bytes())?)
}

fn record_python(python: &Path) -> Result<()> {
    let wheels = in_workspace("target/wheels");
    if wheels.exists() {
        std::fs::remove_dir_all(&wheels)?;
    }
    execute(
        Command::new(python.with_file_name("maturin"))
            .args(["build", "--locked", "--release", "--manifest-path=crates/fts-py/Cargo.toml"])
            .arg("--interpreter")
            .arg(python)
            .arg("--out")
            .arg(&wheels),
    )?;
    let wheel = wheels.read_dir()?.next().context("maturin built no wheel")??.path();
    let install = ["-m", "pip", "install", "--quiet", "--force-reinstall", "--no-deps"];
    execute(Command::new(python).args(install).arg(wheel))?;
    execute(recording(python).args(["-m", "pytest", "--quiet", "crates/fts-py/tests/release"]))
}

pub(crate) fn run(options: &Options) -> Result<()> {
    let python = options.python.clone().unwrap_or(in_workspace("target/tools/bin/python"));
    let python = std::path::absolute(python)?;
    ensure!(python.exists(), "there is no {}; run .ci/run, or give --python", python.display());
    record_rust_api()?;
    execute(recording(env!("CARGO")).args([
        "test",
        "--locked",
        "--workspace",
        "--tests",
        "release_",
    ]))?;
    record_python(&python)?;
    println!("Recorded. Review and commit the changes to tests/release/record.");
    Ok(())
}
