//! Timing, and the tables that show it.

use std::time::{Duration, Instant};

/// Each contender runs at least this many batches, and for about this long.
const MIN_ROUNDS: usize = 5;
const BUDGET: Duration = Duration::from_millis(600);
/// Batches are long enough to hide the clock's own cost.
const MIN_BATCH: Duration = Duration::from_micros(300);

/// The best time per call of each contender, in seconds.
///
/// The contenders take turns, so that a busy spell of the machine falls on all of them.
pub(crate) fn race<const N: usize>(mut contenders: [&mut dyn FnMut(); N]) -> [f64; N] {
    let batch = |work: &mut dyn FnMut(), calls: u32| {
        let start = Instant::now();
        (0..calls).for_each(|_| work());
        start.elapsed()
    };
    let calls = contenders.each_mut().map(|work| {
        work();
        (0..30).map(|power| 1 << power).find(|&calls| batch(work, calls) >= MIN_BATCH).unwrap_or(1)
    });
    let mut best = [f64::INFINITY; N];
    let (start, mut rounds) = (Instant::now(), 0);
    while rounds < MIN_ROUNDS || start.elapsed() < BUDGET * N as u32 {
        for ((work, calls), best) in contenders.iter_mut().zip(calls).zip(&mut best) {
            *best = best.min(batch(work, calls).as_secs_f64() / f64::from(calls));
        }
        rounds += 1;
    }
    best
}

/// The best time of `ours`, taken before and after `rivals` are timed. On a shared machine a slow
/// spell can outlast one measurement.
pub(crate) fn around<T>(ours: &mut dyn FnMut(), rivals: impl FnOnce() -> T) -> (f64, T) {
    let [before] = race([ours]);
    let rivals = rivals();
    let [after] = race([ours]);
    (before.min(after), rivals)
}

pub(crate) fn duration(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let (unit, name) = units.into_iter().find(|&(unit, _)| seconds >= unit).unwrap_or((1e-9, "ns"));
    let value = seconds / unit;
    let decimals = usize::from(value < 100.0) + usize::from(value < 10.0);
    format!("{value:.decimals$} {name}")
}

/// A rival's time, and how many times ours that is.
pub(crate) fn versus(rival: Option<f64>, ours: f64) -> String {
    rival.map_or("not run".into(), |rival| format!("{} ({:.1}x)", duration(rival), rival / ours))
}

pub(crate) fn heading(title: &str, columns: &[&str]) {
    println!("\n### {title}\n\n| {} |\n{}|", columns.join(" | "), "|---".repeat(columns.len()));
}

pub(crate) fn row(cells: &[String]) {
    println!("| {} |", cells.join(" | "));
}
