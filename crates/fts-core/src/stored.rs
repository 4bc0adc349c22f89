//! Reads back the keys that every stored fit has.

use crate::{Chosen, Warning};
use serde::Deserialize;
use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

/// A name that lasts as long as the program. Each is allocated once.
fn interned(name: &str) -> &'static str {
    static NAMES: Mutex<BTreeSet<&str>> = Mutex::new(BTreeSet::new());
    let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
    names.get(name).copied().unwrap_or_else(|| {
        let name: &str = String::leak(name.into());
        names.insert(name);
        name
    })
}

#[derive(Debug, Deserialize)]
#[serde(untagged)]
enum Value {
    Count(u64),
    Name(String),
}

#[derive(Debug, Deserialize)]
struct Choice {
    option: String,
    value: Value,
    reason: String,
}

/// The keys `chosen`, `warnings` and `warning_codes`.
#[derive(Debug, Deserialize)]
pub struct Remarks {
    #[serde(default)]
    chosen: Vec<Choice>,
    warnings: Vec<String>,
    warning_codes: Vec<String>,
}

impl Remarks {
    /// What was chosen.
    pub fn chosen(&self) -> Vec<Chosen> {
        let chosen = |Choice { option, value, reason }: &Choice| match value {
            Value::Count(count) => Chosen::new(interned(option), count, reason),
            Value::Name(name) => Chosen::new(interned(option), name, reason),
        };
        self.chosen.iter().map(chosen).collect()
    }

    /// The warnings. Those that a test of two fits looks for are their own variants again.
    pub fn warnings(&self) -> Vec<Warning> {
        let warning = |(code, message): (&String, &String)| {
            [Warning::NotConverged, Warning::Unstable]
                .into_iter()
                .find(|plain| plain.code() == code)
                .unwrap_or(Warning::Stored { code: interned(code), message: message.clone() })
        };
        self.warning_codes.iter().zip(&self.warnings).map(warning).collect()
    }
}
