//! `cargo xtask reproduce`, run as a user runs it.

use serde_json::Value;
use std::fs;
use std::path::Path;
use std::process::{Command, Output};

/// Runs the command into a fresh folder, and returns what it said and its `results.json`.
fn run(arguments: &[&str]) -> (Output, Value) {
    let out = tempfile::tempdir().unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_xtask"));
    command.env_remove("FTS_DATA").arg("reproduce").args(arguments).arg("--out").arg(out.path());
    let output = command.output().unwrap();
    let results = fs::read(out.path().join("results.json")).map_or(Value::Null, |json| {
        assert!(fs::read_to_string(out.path().join("index.html")).unwrap().contains("<table>"));
        serde_json::from_slice(&json).unwrap()
    });
    (output, results)
}

/// Runs the command, and returns what it said and the cells that it wrote.
fn reproduce(arguments: &[&str]) -> (Output, Vec<Value>) {
    let (output, results) = run(arguments);
    (output, results["cells"].as_array().cloned().unwrap_or_default())
}

fn cells_of<'a>(cells: &'a [Value], index: &'a str) -> impl Iterator<Item = &'a Value> {
    cells.iter().filter(move |cell| cell["row"].as_str().unwrap().starts_with(index))
}

fn said(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

#[test]
fn the_sp500_estimates_match_and_the_other_indices_lack_data() {
    for table in ["3", "4"] {
        let (output, cells) = reproduce(&["dvorakova", "--table", table]);
        assert!(output.status.success(), "{}", said(&output.stderr));
        let estimates: Vec<&Value> = cells_of(&cells, "S&P")
            .filter(|cell| cell["column"].as_str().unwrap().starts_with("d_"))
            .collect();
        assert_eq!(estimates.len(), 18);
        for cell in estimates {
            let gap = cell["value"].as_f64().unwrap() - cell["printed"].as_f64().unwrap();
            assert!(gap.abs() <= 1e-4 && cell["verdict"] == "match", "{cell}");
        }
        assert_eq!(cells_of(&cells, "PX").filter(|cell| cell["verdict"] == "no-data").count(), 33);
    }
}

#[test]
fn a_mistake_is_one_finding_with_all_the_cells_that_it_touches() {
    let (output, results) = run(&["dvorakova", "--table", "4"]);
    assert!(said(&output.stdout).contains("Findings: 2"));
    let findings = results["findings"].as_array().unwrap();
    let ids: Vec<&Value> = findings.iter().map(|finding| &finding["id"]).collect();
    assert_eq!(ids, ["gph-se", "nikkei-length"]);
    assert!(findings[0]["text"].as_str().unwrap().contains("pi / sqrt(6 T)"));
    let touched = findings[0]["cells"].as_array().unwrap();
    assert_eq!(touched.len(), 30);
    assert!(touched.iter().all(|cell| cell["column"].as_str().unwrap().starts_with("s.e.")));
    assert_eq!(touched.iter().filter(|cell| cell["verdict"] == "erratum").count(), 6);

    let cells = results["cells"].as_array().unwrap();
    let erratum = cells.iter().find(|cell| cell["verdict"] == "erratum").unwrap();
    assert_eq!((&erratum["finding"], &erratum["note"]), (ids[0], &findings[0]["text"]));
    assert!(erratum["source"].as_str().unwrap().contains("memory.py"));
}

#[test]
fn the_column_of_a_nile_cell_sets_its_verdict() {
    let (output, cells) = reproduce(&["davidson-hashimzade", "--table", "6"]);
    assert!(output.status.success(), "{}", said(&output.stderr));
    assert_eq!(cells.len(), 68);
    for cell in cells {
        let expected = match cell["column"].as_str().unwrap() {
            column if column.ends_with("s = 2") => "other-method",
            column if column.starts_with("622") => "other-data",
            _ => "match",
        };
        assert_eq!(cell["verdict"], expected, "{cell}");
    }
}

#[test]
fn a_wrong_value_is_a_mismatch_and_fails_the_command() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("printed/dvorakova");
    let printed = tempfile::tempdir().unwrap();
    let copy = printed.path().join("dvorakova");
    fs::create_dir(&copy).unwrap();
    for file in ["notes.csv", "table-3.csv"] {
        let text = fs::read_to_string(source.join(file)).unwrap();
        fs::write(copy.join(file), text.replace(",1.0972,", ",1.0974,")).unwrap();
    }
    let folder = printed.path().to_str().unwrap();
    let (output, cells) = reproduce(&["dvorakova", "--table", "3", "--printed", folder]);
    assert_eq!(output.status.code(), Some(1));
    assert!(said(&output.stdout).contains("1 mismatch"));
    assert!(said(&output.stderr).contains("S&P 500 2003-2012, d_H, m = T^0.5"));
    let wrong: Vec<&Value> = cells.iter().filter(|cell| cell["verdict"] == "mismatch").collect();
    assert_eq!(wrong.len(), 1);
    assert_eq!(wrong[0]["printed"], 1.0974);
}

#[test]
fn an_unusable_file_is_no_data_with_the_reason_and_the_wrong_index_is_a_mismatch() {
    let data = tempfile::tempdir().unwrap();
    let arguments = ["dvorakova", "--table", "4", "--data", data.path().to_str().unwrap()];
    fs::write(data.path().join("dax.csv"), "Date,High,Low\n2003-01-02,<b>,1\n").unwrap();
    let (output, cells) = reproduce(&arguments);
    assert!(output.status.success());
    assert!(said(&output.stderr).contains("dax.csv is unusable: line 2"));
    let cell = cells_of(&cells, "DAX").next().unwrap();
    assert_eq!(cell["verdict"], "no-data");
    assert_eq!(cell["note"], "dax.csv is unusable: line 2: `<b>` is not a positive price.");

    let sp500 = Path::new(env!("CARGO_MANIFEST_DIR")).join("../data/sp500.csv");
    fs::copy(sp500, data.path().join("px.csv")).unwrap();
    assert_eq!(reproduce(&arguments).0.status.code(), Some(1));
}

#[test]
fn a_request_for_nothing_is_an_error() {
    for (arguments, cause) in [
        (&["dvorakova", "--table", "99"][..], "no table 99"),
        (&["nobody"], "jensen-nielsen"),
        (&["--data", "no/such/folder"], "does not exist"),
    ] {
        let (output, cells) = reproduce(arguments);
        assert!(!output.status.success() && cells.is_empty());
        assert!(said(&output.stderr).contains(cause), "{}", said(&output.stderr));
    }
}

#[test]
#[ignore = "needs the four indices that cannot be bundled, in the folder named by FTS_DATA"]
fn every_index_reproduces() {
    let folder = std::env::var("FTS_DATA").expect("FTS_DATA names the folder of indices");
    let (output, cells) = reproduce(&["dvorakova", "--data", &folder]);
    assert!(output.status.success(), "{}", said(&output.stderr));
    assert!(cells.len() > 300 && cells.iter().all(|cell| cell["verdict"] != "no-data"));
}
