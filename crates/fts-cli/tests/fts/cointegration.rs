//! The FCVAR, Johansen's tests and the high-low study, with no settings given.

use crate::arfima::{list, number};
use crate::ordinary::{has, write};
use crate::{Folder, assert_near, said, workspace};
use serde_json::{Value, json};
use std::path::PathBuf;

const PRICES: &str = "data/sp500.csv -c high -c low --log";

fn chosen(json: &Value) -> Vec<String> {
    list(&json["chosen"])
        .iter()
        .map(|one| format!("{}={}", one["option"], one["value"]).replace('"', ""))
        .collect()
}

#[test]
fn log_prices_get_a_level_unless_an_option_says_otherwise() {
    let folder = Folder::new();
    let fit = folder.json(&format!("fcvar fit {PRICES}"));
    for (key, value) in [("d", 0.8928), ("b", 0.3438), ("loglik", 17281.741)] {
        assert_near(&fit[key], value, 1e-3);
    }
    assert_eq!(chosen(&fit), ["deterministic=level"]);
    let table = folder.json(&format!("fcvar rank {PRICES}"));
    assert!(
        table["rank"] == 1
            && table["deterministic"] == "level"
            && table["ranks"][1]["p_source"] == "conservative"
    );
    for (option, warns) in [("--deterministic none", false), ("--initial 0", true)] {
        let old = folder.json(&format!("fcvar fit {PRICES} {option}"));
        assert!(
            old["b"] == 0.01 && chosen(&old).is_empty() && has(&old, "depends-on-origin") == warns
        );
    }
}

#[test]
fn a_surplus_lag_is_warned_of_and_auto_drops_it() {
    let folder = Folder::new();
    folder.text("simulate fcvar -n 600 --b 0.7 --seed 11 -o pair.csv");
    let (fit, table) = (folder.json("fcvar fit pair.csv"), folder.json("fcvar rank pair.csv"));
    assert_near(&fit["d"], 0.497, 1e-3);
    assert!(
        has(&fit, "idle-lag")
            && has(&table, "idle-lag")
            && table["rank"] == 0
            && chosen(&fit).is_empty()
    );
    let auto = folder.json("fcvar fit pair.csv --lags auto --rank auto");
    assert_eq!(chosen(&auto), ["lags=0", "rank=1"]);
    assert_near(&auto["d"], 1.0, 0.1);
    assert_eq!(folder.json("fcvar rank pair.csv --lags auto")["rank"], 1);

    let [free, equal] =
        ["", "--equal-db"].map(|flag| folder.json(&format!("fcvar rank pair.csv --lags 0 {flag}")));
    let log_p = |table: &Value| table["ranks"][0]["p_value"].as_f64().unwrap().ln();
    assert!((log_p(&free) - log_p(&equal)).abs() < 1e-8);
    assert_eq!(free["ranks"][0]["p_source"], "equal-db");
    let resampled = folder.json("fcvar rank pair.csv --lags 0 --bootstrap 19 --seed 1");
    assert!(resampled["rank"] == 1 && resampled["ranks"][0]["p_source"] == "bootstrap");
}

#[test]
fn a_table_with_no_rank_gives_the_command_that_finds_one() {
    let folder = Folder::new();
    folder.text("simulate fcvar -n 150 --seed 2 -o pair.csv");
    let line = "fcvar rank pair.csv --lags 0 --equal-db --deterministic unrestricted";
    let text = folder.text(line);
    let command = text.lines().find_map(|line| line.strip_prefix("  fts ")).unwrap();
    let table = folder.json(&format!("{command} --seed 0"));
    assert!(folder.json(line)["rank"].is_null() && table["rank"].is_u64());
    assert_eq!(folder.json(&line.replace("rank", "fit --rank auto"))["rank"], table["rank"]);
    let one = folder.json(&format!("{line} --bootstrap 9 --ranks 0,1 --seed 1"));
    let loglik = |rank: usize| number(&one["ranks"][rank]["loglik"]);
    assert_eq!(list(&one["bootstrap"]).len(), 1);
    assert_near(&one["bootstrap"][0]["statistic"], 2.0 * (loglik(1) - loglik(0)), 1e-6);
}

#[test]
fn the_high_low_study_is_the_same_in_cents() {
    let folder = Folder::new();
    let in_cents = |line: &str| {
        let cells = line.split(',').map(|cell| {
            cell.parse::<f64>().map_or(cell.into(), |price| (100.0 * price).to_string())
        });
        Vec::from_iter(cells).join(",") + "\n"
    };
    write(
        &folder,
        "cents.csv",
        &String::from_iter(folder.read("data/sp500.csv").lines().map(in_cents)),
    );
    let [dollars, cents] = ["data/sp500.csv", "cents.csv"]
        .map(|file| folder.json(&format!("range {file}"))["periods"][0].take());
    assert_eq!(dollars["conclusions"], cents["conclusions"]);
    for study in [dollars, cents] {
        assert_near(&study["spread_test"]["statistic"], 0.264, 1e-3);
        assert_near(&study["spread_regression"]["p_value"], 0.488, 1e-3);
        assert!(list(&study["forecast"]["range"]).iter().all(|day| number(&day["lower"]) >= 0.0));
    }
}

#[test]
fn a_fit_writes_its_surface_and_goes_onward_from_its_data() {
    let folder = Folder::new();
    let fit = folder.json(&format!("fcvar fit {PRICES} --from 2012 --bound-db 0,1=0.8 --surface s.csv --simulate 3 --seed 1 --forecast 3"));
    let surface = folder.read("s.csv");
    assert!(surface.starts_with("d,b,loglik\n") && number(&fit["b"]) >= 0.8);
    for line in surface.lines().skip(1) {
        let cells: Vec<f64> = line.split(',').map(|cell| cell.parse().unwrap()).collect();
        assert!(cells[1] >= 0.8 - 1e-12 && cells[2] <= number(&fit["loglik"]) + 1e-6);
    }
    let ahead = |key: &str| number(&fit["forecast"][key][2][0]);
    assert_near(&fit["simulated"][2][0], ahead("mean"), 4.0 * ahead("se"));
    for (flags, cause) in [
        ("--keep fix-d", "--test"),
        ("--fix-d 1 --test --keep beta", "not given"),
        ("--fix-d 1 --test --keep fix-d", "no restriction"),
    ] {
        let output = folder.run_on(&format!("fcvar fit {PRICES} {flags}"), "");
        assert!(output.status.code() == Some(2) && said(&output).contains(cause), "{flags}");
    }
}

fn with_other_data() -> Folder {
    let (folder, data) = (Folder::new(), PathBuf::from(std::env::var_os("FTS_DATA").unwrap()));
    for file in ["voting_jnp2014.csv", "denmark.csv", "dax.csv", "wild/lutkepohl2.dta"] {
        std::fs::copy(data.join(file), folder.path(file.trim_start_matches("wild/"))).unwrap();
    }
    folder
}

#[test]
#[ignore = "needs files that are not bundled, in the folder FTS_DATA"]
fn the_tests_of_the_voting_data_name_their_alternative() {
    let folder = with_other_data();
    let test = |flags: &str| {
        let model = "voting_jnp2014.csv -c lib -c ir_can -c un_can --lags 2 --deterministic level";
        folder.json(&format!("fcvar fit {model} {flags} --test"))["test"].take()
    };
    assert_near(&test("--restrict-db 1,-1=0")["statistic"], 7.746, 1e-3);
    assert_near(&test("--fix-d 1 --equal-db")["statistic"], 26.04, 1e-2);
    // R's FCVAR 0.1.4.
    let given = test("--fix-d 1 --equal-db --keep equal-db");
    assert_near(&given["statistic"], 18.2947, 1e-3);
    assert_near(&given["alternative"]["b"], 0.569_011, 1e-4);
    assert_eq!(given["df"], 1);
}

#[test]
#[ignore = "needs files that are not bundled, in the folder FTS_DATA"]
fn johansens_tests_agree_with_urca_and_ask_for_their_constant() {
    let folder = with_other_data();
    let text = std::fs::read_to_string(workspace().join("tests/reference/johansen_commands.json"));
    for case in list(&serde_json::from_str(&text.unwrap()).unwrap()) {
        let season =
            case["season"].as_u64().map_or(String::new(), |period| format!("--season {period}"));
        let terms = case["deterministic"].as_str().unwrap();
        let found = folder.json(&format!("fcvar johansen denmark.csv -c LRM -c LRY -c IBO -c IDE --deterministic {terms} {season}"));
        for key in ["trace", "max_eigenvalue", "beta_first", "alpha_first"] {
            for (at, value) in list(&case[key]).iter().map(number).enumerate() {
                let own = key
                    .strip_suffix("_first")
                    .map_or(&found[key][at]["statistic"], |matrix| &found[matrix][at][0]);
                assert_near(own, value, 1e-6 * value.abs());
            }
        }
    }
    let line = "fcvar johansen lutkepohl2.dta -c ln_inv -c ln_inc -c ln_consump";
    let (plain, auto) = (folder.json(line), folder.json(&format!("{line} --deterministic auto")));
    assert!(plain["rank"] == 3 && has(&plain, "needs-constant"));
    assert!(
        auto["rank"] == 1
            && auto["warnings"] == json!([])
            && chosen(&auto) == ["deterministic=unrestricted"]
    );
    assert_eq!(folder.json("fcvar rank dax.csv -c high -c low --log")["rank"], 1);
}
