//! Seasonal, mistyped and gappy files, and the questions that people bring to them.

use crate::{Folder, assert_near, said};
use serde_json::Value;

pub(crate) fn has(json: &Value, code: &str) -> bool {
    json["warning_codes"].as_array().unwrap().iter().any(|found| found == code)
}

pub(crate) fn write(folder: &Folder, name: &str, text: &str) {
    std::fs::write(folder.path(name), text).unwrap();
}

/// The Nile's minima with `change` applied to each row's number and value.
pub(crate) fn nile(folder: &Folder, header: &str, change: impl Fn(usize, f64) -> String) -> String {
    let text = folder.read("data/nile_minima.csv");
    let rows = text.lines().skip(1).map(|line| line.split_once(',').unwrap()).enumerate();
    let rows = rows
        .map(|(row, (year, level))| format!("{year},{}\n", change(row, level.parse().unwrap())));
    format!("year,{header}\n{}", String::from_iter(rows))
}

#[test]
fn a_mistyped_price_is_named_by_its_date_in_every_command() {
    let folder = Folder::new();
    let mistype = |line: &str| match line.starts_with("2006-12-20") {
        true => format!("{},14235.3\n", line.rsplit_once(',').unwrap().0),
        false => format!("{line}\n"),
    };
    write(
        &folder,
        "typo.csv",
        &String::from_iter(folder.read("data/sp500.csv").lines().map(mistype)),
    );
    let commands = [
        "memory",
        "memory --method dfa",
        "memory --window 500 --step 250",
        "acf",
        "arfima",
        "mean",
        "multifractal",
        "diff --d auto",
        "fou fit --step 0.004",
        "test adf",
        "test kpss",
        "test lo",
        "test qu",
        "test ljung-box",
        "test order --d 1",
        "test persistence",
        "dcca -c open",
        "test equal-d -c open",
    ];
    for command in commands {
        let json = folder.json(&format!("{command} typo.csv -c close --log"));
        let text = json["warnings"].to_string();
        assert!(
            has(&json, "outlier") && text.contains("2006-12-20") && !text.contains("index"),
            "{command}: {text}"
        );
        assert!(text.contains("close") || command.starts_with("fou"), "{command}: {text}");
        assert!(!has(&folder.json(&format!("{command} data/sp500.csv -c close --log")), "outlier"));
    }
}

#[test]
fn a_season_is_counted_across_dropped_rows() {
    let folder = Folder::new();
    for (name, size) in [("plain.csv", 0.0), ("seasonal.csv", 500.0)] {
        let value = |row: usize, level: f64| {
            if row % 100 == 50 {
                "NA".into()
            } else {
                (level + size * (row % 12) as f64).to_string()
            }
        };
        write(&folder, name, &nile(&folder, "level", value));
    }
    assert!(has(&folder.json("memory seasonal.csv"), "seasonal"));
    for (command, key) in [
        ("memory", "d"),
        ("test kpss", "statistic"),
        ("test adf", "statistic"),
        ("mean --trend", "p_value"),
    ] {
        let [plain, seasonal] = ["plain", "seasonal"]
            .map(|name| folder.json(&format!("{command} {name}.csv --season 12")));
        assert_near(&seasonal["results"][0][key], plain["results"][0][key].as_f64().unwrap(), 1e-6);
        assert!(!has(&seasonal, "seasonal"));
    }
}

#[test]
fn one_bad_column_among_all_loses_no_other() {
    let folder = Folder::new();
    let row = |row: usize, level: f64| {
        let (late, typed) = (
            if row < 300 { String::new() } else { level.to_string() },
            if row == 650 { "12x".into() } else { level.to_string() },
        );
        format!("{level},7,{late},{},{typed}", level - 1100.0)
    };
    let text = nile(&folder, "level,flat,late,signed,typed", row);
    write(&folder, "wide.csv", &text);
    let alone = &folder.json("memory data/nile_minima.csv --log")["results"][0];
    let piped = folder.text_on("memory - --all-columns --log --json", &text);
    for json in
        [folder.json("memory wide.csv --all-columns --log"), serde_json::from_str(&piped).unwrap()]
    {
        let results = json["results"].as_array().unwrap();
        assert_eq!(
            Vec::from_iter(
                results.iter().map(|result| (
                    result["column"].as_str().unwrap(),
                    result["n"].as_u64().unwrap()
                ))
            ),
            [("level", 663), ("late", 363)]
        );
        assert_eq!(results[0]["d"], alone["d"]);
        let warnings = json["warnings"].to_string();
        assert!(
            ["`flat` is left out", "`signed` is left out", "`typed` is left out"]
                .iter()
                .all(|part| warnings.contains(part)),
            "{warnings}"
        );
    }
    for command in ["diff --d auto", "arfima", "memory --window 300 --step 50"] {
        assert!(
            has(&folder.json(&format!("{command} wide.csv --all-columns --log")), "column-failed"),
            "{command}"
        );
    }
    write(
        &folder,
        "short.csv",
        &nile(&folder, "level,short", |row, level| {
            format!("{level},{}", if row < 5 { row.to_string() } else { String::new() })
        }),
    );
    assert_eq!(folder.json("arfima short.csv --all-columns")["results"][0]["n"], 663);
    let output = folder.run_on("memory - --all-columns", "a,b\n1,2\n1,2\n");
    assert!(output.status.code() == Some(1) && said(&output).contains("no column gave a result"));
}

#[test]
fn windows_have_intervals_after_the_columns_that_scripts_know() {
    let folder = Folder::new();
    let text = folder.text("memory data/sp500.csv -c high -c low --log --window 2517");
    let whole = &folder.json("memory data/sp500.csv -c low --log")["results"][0];
    assert!(text.starts_with(
        "date,high_d,high_se,low_d,low_se,high_lower,high_upper,low_lower,low_upper\n"
    ));
    assert!(
        text.trim_end().ends_with(&format!("{},{}", whole["interval"][0], whole["interval"][1]))
    );
}

#[test]
fn a_simulation_takes_its_own_shocks() {
    let folder = Folder::new();
    write(&folder, "impulse.csv", "e\n1\n0\n0\n0\n");
    for (process, expected) in [
        ("arfima --d 0.3 --ma 0.5 --type 2", [1.0, 0.8, 0.345, 0.247]),
        ("fgn --hurst 0.7 --method cholesky", [1.0, 0.3195, 0.1888, 0.1462]),
    ] {
        let json = folder.json(&format!("simulate {process} -n 4 --shocks impulse.csv"));
        (0..4).for_each(|t| assert_near(&json["columns"][0]["values"][t], expected[t], 1e-4));
    }
    let refused =
        folder.run_on("simulate fgn --hurst 0.7 --method circulant -n 4 --shocks impulse.csv", "");
    assert!(!refused.status.success() && said(&refused).contains("one shock for each value"));
}

#[test]
#[ignore = "needs elnino.csv, co2.csv and wild/, in the folder named by FTS_DATA"]
fn climate_series_give_the_estimates_of_a_numpy_computation() {
    let (folder, data) = (Folder::new(), std::env::var("FTS_DATA").unwrap());
    let memory = |line: &str| folder.json(&format!("memory {data}/{line}"))["results"][0].take();
    assert_eq!(memory("elnino.csv")["seasonal_period"], 12.0);
    let sea = memory("elnino.csv --season 12");
    let found = [&sea["d"], &sea["finite_se"], &sea["interval"][0], &sea["interval"][1]];
    found
        .into_iter()
        .zip([0.613_198, 0.066_83, 0.449_819, 0.744_185])
        .for_each(|(ours, theirs)| assert_near(ours, theirs, 1e-3));
    assert!(has(&sea, "rises-with-bandwidth") && sea["seasonal_period"].is_null());
    assert_near(&memory("co2.csv --season 12")["d"], 0.98, 0.01);
}

#[test]
#[ignore = "needs wild/, in the folder named by FTS_DATA"]
fn the_solar_cycle_of_eleven_years_is_not_taken_for_memory() {
    let (folder, data) = (Folder::new(), std::env::var("FTS_DATA").unwrap());
    let result = |command: &str| {
        folder.json(&format!("{command} {data}/wild/silso_sunspots.csv -c 4"))["results"][0].take()
    };
    assert!(has(&result("memory"), "cycle"));
    let report = result("report");
    assert_eq!(report["finding"], "unclear");
    assert_near(&report["cycle"], 132.0, 12.0);
}
