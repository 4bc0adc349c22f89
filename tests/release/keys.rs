//! The shape of what the `fts` program writes for each line of `commands.txt`. This is a module of
//! the program's integration tests.

#[path = "record.rs"]
mod record;

use crate::{Folder, workspace};
use record::Record;
use serde_json::Value;

/// The type at each path into `value`. A null promises its key alone.
fn shape(path: &str, value: &Value, facts: &mut Vec<String>) {
    let kind = match value {
        Value::Null => return facts.push(path.into()),
        Value::Bool(_) => "a boolean",
        Value::Number(number) if number.is_f64() => "a number",
        Value::Number(_) => "an integer",
        Value::String(_) => "text",
        Value::Array(items) => {
            // Whether a result has a warning is no promise, since a false alarm may be mended.
            let promised = items.iter().filter(|_| !path.contains(".warning"));
            promised.for_each(|item| shape(&format!("{path}[]"), item, facts));
            "a list"
        }
        Value::Object(keys) => {
            keys.iter().for_each(|(key, value)| shape(&format!("{path}.{key}"), value, facts));
            "an object"
        }
    };
    facts.push(format!("{path} is {kind}"));
}

/// A CSV file may gain columns on the right, so each name is recorded with its position.
fn header(name: &str, csv: &str) -> Vec<String> {
    let columns = csv.lines().next().unwrap().split(',').zip(1..);
    columns.map(|(column, position)| format!("{name} column {position} is {column}")).collect()
}

fn facts_of(folder: &Folder, line: &str) -> Vec<String> {
    let (json, mut facts) = (folder.json(line), Vec::new());
    shape("", &json, &mut facts);
    if json["columns"][0]["values"].is_array() {
        facts.extend(header("output", &folder.text(line)));
    }
    for file in line.split_whitespace().filter(|word| word.starts_with("out/")) {
        facts.extend(header(file, &folder.read(file)));
    }
    // The program must hand a seed, and its own defaults, to the simulators as it did.
    let drawn = json["columns"][0]["values"].as_array().and_then(|path| path.last());
    if let Some(drawn) = drawn.or(json["quantiles"].get(4)).filter(|_| json["seed"].is_u64()) {
        facts.push(format!("`{line}` draws {:.8}", drawn.as_f64().unwrap()));
    }
    facts
}

#[test]
fn release_commands_keep_their_keys() {
    let lines = std::fs::read_to_string(workspace().join("tests/release/commands.txt")).unwrap();
    let (folder, mut facts) = (Folder::new(), Vec::new());
    std::fs::create_dir(folder.path("out")).unwrap();
    // The lines under one heading are recorded together.
    let mut heading = "";
    for line in lines.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        match line.strip_prefix("  ") {
            Some(line) => {
                facts.extend(facts_of(&folder, line).iter().map(|fact| format!("{heading} {fact}")))
            }
            None => heading = line,
        }
    }
    // A key that was null in a release may have a value now.
    let keys =
        facts.iter().filter_map(|fact| fact.split_once(" is ")).map(|(key, _)| key.to_owned());
    let (record, keys) = (Record::open(&workspace(), "keys.txt"), Vec::from_iter(keys));
    record.assert_kept(&[&facts[..], &keys].concat());
    record.extend(&facts);
}
