//! Every entry point, on empty, tiny, constant, collinear, huge, minute and non-finite input, and with
//! settings at their edges. It must give an error or finite numbers, and never panic or hang.
//!
//! `EDGE_CASES=20000 cargo test --workspace --test edges` searches further.

mod cointegration;
mod differencing;
mod draw;
mod memory;
mod ornstein_uhlenbeck;
mod simulation;

use draw::Draw;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use std::cell::Cell;
use std::fmt::{Debug, Display};

type Outcome = Result<(), Box<dyn std::error::Error>>;

/// Runs `entry` on drawn arguments. Some must get through, or the test would show nothing.
fn survives(cases: u32, entry: impl Fn(&mut Draw) -> Outcome) {
    let cases = std::env::var("EDGE_CASES").map_or(cases, |count| count.parse().unwrap());
    let rng_seed = RngSeed::Fixed(1);
    let config = Config { cases, rng_seed, failure_persistence: None, ..Config::default() };
    let answers = Cell::new(0);
    let searched = TestRunner::new(config).run(&draw::tapes(), |tape| {
        match entry(&mut Draw::new(tape)) {
            Ok(()) => answers.set(answers.get() + 1),
            Err(error) => assert!(error.to_string().len() > 10),
        }
        Ok(())
    });
    if let Err(proptest::test_runner::TestError::Fail(_, tape)) = searched.clone() {
        // Once more, on the simplest arguments that fail, and showing them.
        _ = entry(&mut Draw::new(tape).aloud());
    }
    searched.unwrap();
    assert!(answers.get() * 25 > cases, "only {} of {cases} gave an answer", answers.get());
}

#[track_caller]
fn assert_no_nan(text: &str) {
    let is_bad = |word: &str| word == "NaN" || word == "inf";
    assert!(!text.split(|c: char| !c.is_alphabetic()).any(is_bad), "{text:.3000}");
}

/// Every number in the value is finite.
#[track_caller]
fn finite(value: impl Debug) {
    assert_no_nan(&format!("{value:?}"));
}

/// Every number in the result's summary is finite.
#[track_caller]
fn shown(result: &impl Display) {
    assert_no_nan(&result.to_string());
}

#[track_caller]
fn probability(value: f64) {
    assert!((0.0..=1.0).contains(&value), "{value} is not a probability");
}
