//! The crates' names and Cargo features, which users write in their manifests.

use crate::record::Record;
use serde_json::Value;
use std::process::Command;

#[test]
fn release_crates_keep_their_features() {
    let output = Command::new(env!("CARGO"))
        .args(["metadata", "--no-deps", "--offline", "--format-version=1"])
        .current_dir(crate::workspace())
        .output()
        .unwrap();
    let metadata: Value = serde_json::from_slice(&output.stdout).unwrap();
    let mut facts = Vec::new();
    for package in metadata["packages"].as_array().unwrap() {
        if !package["publish"].is_null() {
            continue;
        }
        let (name, features) = (package["name"].as_str().unwrap(), &package["features"]);
        facts.push(name.to_owned());
        facts.extend(features.as_object().unwrap().keys().map(|key| format!("{name}/{key}")));
        let defaults = features["default"].as_array().into_iter().flatten();
        facts.extend(defaults.map(|key| format!("{name}/{} by default", key.as_str().unwrap())));
    }
    let record = Record::open(crate::workspace(), "features.txt");
    record.assert_kept(&facts);
    record.extend(&facts);
}
