//! Runs the Python peers, through `benches/peers.py`, and those in R.

use std::error::Error;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

/// What a script of this folder prints; `None` when `FTS_PYTHON` names no interpreter.
fn run_python(script: &str, arguments: &[&str]) -> Result<Option<String>, Box<dyn Error>> {
    let Some(python) = std::env::var_os("FTS_PYTHON") else { return Ok(None) };
    let output = Command::new(python)
        .arg(Path::new(env!("CARGO_MANIFEST_DIR")).join(script))
        .args(arguments)
        .envs(
            ["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "RAYON_NUM_THREADS"]
                .map(|name| (name, "1")),
        )
        // The peers allocate on each call. Letting glibc keep its memory spares them page faults.
        .envs([("MALLOC_MMAP_MAX_", "0"), ("MALLOC_TRIM_THRESHOLD_", "17179869184")])
        .stderr(Stdio::inherit())
        .output()?;
    if !output.status.success() {
        return Err(format!("`{script} {}` failed", arguments.join(" ")).into());
    }
    Ok(Some(String::from_utf8(output.stdout)?))
}

/// The best time per call of a Python peer, in seconds.
pub(crate) fn time(peer: &str, n: usize) -> Result<Option<f64>, Box<dyn Error>> {
    let printed = run_python("peers.py", &[peer, &n.to_string()])?;
    Ok(printed.map(|seconds| seconds.trim().parse()).transpose()?)
}

/// Times `fracts` itself beside those peers.
pub(crate) fn from_python() -> crate::Outcome {
    print!("{}", run_python("python.py", &[])?.unwrap_or_default());
    Ok(())
}

/// Times `fracts` on containers and panels.
pub(crate) fn containers() -> crate::Outcome {
    print!("{}", run_python("containers.py", &[])?.unwrap_or_default());
    Ok(())
}

/// The best time of an R `call` on the series `x`, in seconds; `None` without R.
pub(crate) fn time_in_r(call: &str, x: &[f64]) -> Result<Option<f64>, Box<dyn Error>> {
    let script = format!(
        "x <- scan('stdin', quiet = TRUE); \
         run <- function(calls) system.time(for (i in 1:calls) suppressMessages(suppressWarnings({call})))[['elapsed']]; \
         invisible(run(1)); calls <- ceiling(0.2 / max(run(1), 0.001)); \
         cat(min(replicate(5, run(calls))) / calls)"
    );
    let mut command = Command::new("Rscript");
    command.args(["-e", &script]).env("OPENBLAS_NUM_THREADS", "1");
    let Ok(mut child) = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn() else {
        return Ok(None);
    };
    let text: String = x.iter().map(|value| format!("{value}\n")).collect();
    child.stdin.take().ok_or("R has no input")?.write_all(text.as_bytes())?;
    let output = String::from_utf8(child.wait_with_output()?.stdout)?;
    Ok(Some(
        output
            .trim()
            .parse()
            .map_err(|_| format!("R failed on `{call}`; is its package installed?"))?,
    ))
}
