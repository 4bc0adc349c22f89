//! Runs the Python peers, through `benches/peers.py`.

use std::error::Error;
use std::process::{Command, Stdio};

/// The best time per call of a peer, in seconds; `None` when `FTS_PYTHON` names no interpreter.
pub(crate) fn time(peer: &str, n: usize) -> Result<Option<f64>, Box<dyn Error>> {
    let Some(python) = std::env::var_os("FTS_PYTHON") else { return Ok(None) };
    let output = Command::new(python)
        .args([concat!(env!("CARGO_MANIFEST_DIR"), "/peers.py"), peer, &n.to_string()])
        .envs(
            ["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "RAYON_NUM_THREADS"]
                .map(|name| (name, "1")),
        )
        // The peers allocate on each call. Letting glibc keep its memory spares them page faults.
        .envs([("MALLOC_MMAP_MAX_", "0"), ("MALLOC_TRIM_THRESHOLD_", "17179869184")])
        .stderr(Stdio::inherit())
        .output()?;
    if !output.status.success() {
        return Err(format!("the peer `{peer}` failed").into());
    }
    Ok(Some(String::from_utf8(output.stdout)?.trim().parse()?))
}
