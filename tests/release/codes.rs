//! The codes of the warnings: those in the source are those in the manual, and none is withdrawn.

use crate::record::Record;
use std::collections::BTreeSet;
use std::path::Path;

/// The text of every Rust and Python file under `folder` that is not a test, without white space.
fn source(folder: &Path) -> String {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let text = |path: std::path::PathBuf| match path.extension().and_then(|ending| ending.to_str())
    {
        Some("rs" | "py") => std::fs::read_to_string(path).unwrap().split_whitespace().collect(),
        _ if path.is_dir() && !path.ends_with("tests") => source(&path),
        _ => String::new(),
    };
    paths.map(text).collect()
}

#[test]
fn release_warnings_keep_their_documented_codes() {
    let manual = std::fs::read_to_string(crate::workspace().join("docs/warnings.md")).unwrap();
    let cells = manual.lines().filter(|line| line.starts_with("| `"));
    let documented: BTreeSet<&str> = cells
        .flat_map(|line| line.split('|').nth(1).unwrap().split('`').skip(1).step_by(2))
        .collect();

    let source = source(&crate::workspace().join("crates"));
    let of_variants = source.split_once("pubfncode(&self)").unwrap().1.split_once("}}").unwrap().0;
    let mut used: BTreeSet<&str> = of_variants.split('"').skip(1).step_by(2).collect();
    for call in ["doubt(\"", "warn(\"", "UNKNOWN_CODE=\""] {
        used.extend(source.split(call).skip(1).map(|rest| rest.split_once('"').unwrap().0));
    }
    assert_eq!(used, documented);

    let (record, facts) = (
        Record::open(crate::workspace(), "codes.txt"),
        Vec::from_iter(used.into_iter().map(String::from)),
    );
    record.assert_kept(&facts);
    record.extend(&facts);
}
