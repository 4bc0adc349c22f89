//! `fts arfima` with seasons, subsets, trends, gaps, profiles and backtests.

use crate::ordinary::{has, nile, write};
use crate::{Folder, assert_near, said, workspace};
use serde_json::Value;
use std::path::PathBuf;

fn fit(folder: &Folder, line: &str) -> Value {
    folder.json(&format!("arfima {line}"))["results"][0].take()
}

pub(crate) fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is no number"))
}

pub(crate) fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn named<'a>(items: &'a Value, name: &str) -> &'a Value {
    list(items).iter().find(|item| item["name"] == name).unwrap_or_else(|| panic!("no {name}"))
}

fn with_gaps() -> Folder {
    let folder = Folder::new();
    let blank = |row: usize, level: f64| match (300..340).contains(&row) || row % 7 == 6 {
        true => String::new(),
        false => level.to_string(),
    };
    write(&folder, "gappy.csv", &nile(&folder, "level", blank));
    folder
}

/// Runs the reference cases whose input is in `folder`, and counts them.
fn check_reference(folder: &Folder) -> usize {
    let text = std::fs::read_to_string(workspace().join("tests/reference/arfima_commands.json"));
    let (all, mut count): (Value, _) = (serde_json::from_str(&text.unwrap()).unwrap(), 0);
    let mut run = |case: &Value, more: &str| {
        let [input, flags] = ["input", "flags"].map(|key| case[key].as_str().unwrap());
        let is_here = folder.path(input.split(' ').next().unwrap()).exists();
        count += usize::from(is_here);
        is_here.then(|| fit(folder, &format!("{input} {flags} {more}")))
    };
    for case in list(&all["fits"]) {
        let Some(found) = run(case, "--forecast 24 --interval asymptotic") else { continue };
        assert_eq!((&found["n"], &found["differences"]), (&case["n"], &case["differences"]));
        assert_near(&found["loglik"], number(&case["loglik"]), 1e-4);
        assert_near(&found["sigma2"], number(&case["sigma2"]), 1e-4 * number(&case["sigma2"]));
        for (name, value) in case["estimates"].as_object().unwrap() {
            let (parameter, se) = (named(&found["parameters"], name), number(&case["se"][name]));
            assert_near(&parameter["value"], number(value), 1e-3);
            assert_near(&parameter["se"], se, 0.02 * se);
        }
        for (key, (at, value)) in ["seasonal_means", "trend"]
            .into_iter()
            .flat_map(|key| list(&case[key]).iter().enumerate().map(move |item| (key, item)))
        {
            assert_near(&found[key][at], number(value), 1e-3 * number(value).abs());
        }
        for (at, ahead) in list(&case["forecast"]["ahead"]).iter().enumerate() {
            let tolerance = 0.005 * number(&case["forecast"]["se"][at]);
            for key in ["mean", "se"] {
                assert_near(
                    &found["forecast"][key][number(ahead) as usize - 1],
                    number(&case["forecast"][key][at]),
                    tolerance,
                );
            }
        }
    }
    for case in list(&all["restricted"]) {
        let Some(found) = run(case, "") else { continue };
        assert_near(&found["d"], number(&case["ml_d"]), 1e-3);
        assert_near(&found["restricted"]["loglik"], number(&case["restricted_maximum"]), 1e-4);
        for end in 0..2 {
            assert_near(
                &found["parameters"][0]["interval"][end],
                number(&case["interval"][end]),
                2e-4,
            );
        }
        let top = run(case, "--likelihood restricted").unwrap();
        assert_near(&top["d"], number(&case["restricted_d"]), 1e-4);
        assert!(number(&top["loglik"]) < number(&found["loglik"]));
    }
    for case in list(&all["backtests"]) {
        let Some(found) = run(case, "--interval asymptotic") else { continue };
        for (name, scores) in case["models"].as_object().unwrap() {
            let model = named(&found["backtest"]["models"], name);
            for ((key, values), at) in
                scores.as_object().unwrap().iter().flat_map(|score| [(score, 0), (score, 1)])
            {
                let (expected, horizon) =
                    (number(&values[at]), number(&case["ahead"][at]) as usize);
                let tolerance = match key.as_str() {
                    "dm" => 0.01,
                    "p_value" => 0.02 * expected,
                    _ => 1e-3 * expected,
                };
                assert_near(&model[key][horizon - 1], expected, tolerance);
            }
        }
    }
    count
}

#[test]
fn the_niles_fits_profiles_and_backtest_agree_with_dense_algebra() {
    assert_eq!(check_reference(&with_gaps()), 11);
}

fn with_other_data() -> Folder {
    let (folder, data) = (Folder::new(), PathBuf::from(std::env::var_os("FTS_DATA").unwrap()));
    std::fs::remove_file(folder.path("data/nile_minima.csv")).unwrap();
    for file in ["elnino.csv", "co2.csv", "spx_rv5.csv"] {
        std::fs::copy(data.join(file), folder.path("data").join(file)).unwrap();
    }
    let early = folder.read("data/spx_rv5.csv").lines().take(1001).collect::<Vec<_>>().join("\n");
    write(&folder, "early_rv5.csv", &early);
    folder
}

#[test]
#[ignore = "needs files that are not bundled, in the folder FTS_DATA"]
fn sea_temperatures_carbon_dioxide_and_volatility_agree_with_dense_algebra() {
    let folder = with_other_data();
    assert_eq!(check_reference(&folder), 7);
    for file in ["data/elnino.csv", "data/co2.csv", "data/elnino.csv --select bic"] {
        assert!(fit(&folder, file)["warnings"].to_string().contains("period 12"), "{file}");
    }
    let seas = fit(&folder, "data/elnino.csv --season 12 --select bic --forecast 60");
    assert!(
        list(&seas["forecast"]["mean"]).iter().all(|mean| (19.0..28.0).contains(&number(mean)))
    );
    assert!(!has(&seas, "seasonal") && !has(&seas, "not-white"));
}

#[test]
fn gaps_stay_gaps_in_the_residuals_and_are_dropped_only_when_asked() {
    let folder = with_gaps();
    let kept = fit(&folder, "gappy.csv --season 4 --residuals e.csv --forecast 3 --plot f.svg");
    assert_eq!((&kept["n"], &kept["gaps"]), (&535.into(), &128.into()));
    let residuals = folder.read("e.csv");
    assert_eq!(residuals.lines().filter(|line| line.ends_with(',')).count(), 128);
    assert!(residuals.contains("\n628,\n") && !folder.read("f.svg").contains("NaN"));
    assert!(has(&folder.json("arfima gappy.csv --season 4 --missing drop"), "shifted-season"));
    let shifts = |line: &str| has(&folder.json(&format!("arfima {line}")), "shifted-season");
    assert!(
        shifts("data/sp500.csv -c close --season 5")
            && !shifts("data/sp500.csv -c close --season 21")
    );
    assert!(!shifts("gappy.csv --season 4"));
    assert!(has(&fit(&folder, "gappy.csv --season 7"), "empty-season"));

    // Empty rows at the ends change nothing.
    let late = |row: usize, level: f64| {
        if (2..660).contains(&row) { level.to_string() } else { String::new() }
    };
    write(&folder, "late.csv", &nile(&folder, "level", late));
    let [padded, cut] = ["late.csv", "data/nile_minima.csv --from 624 --to 1281"]
        .map(|file| fit(&folder, &format!("{file} --season 4 --trend 1 --forecast 2")));
    assert_eq!(padded, cut);
}

#[test]
fn forecasts_take_a_confidence_and_come_back_from_logarithms() {
    let found = fit(
        &Folder::new(),
        "data/sp500.csv -c close --log --trend 0 --forecast 9 --confidence 0.5",
    );
    let at = |key: &str| number(&found["forecast"][key][8]);
    assert!((at("upper") - at("mean") - 0.674_489_75 * at("se")).abs() < 1e-9);
    assert_eq!((at("exp_lower"), at("exp_median")), (at("lower").exp(), at("mean").exp()));
    assert!((at("exp_mean") / at("exp_median") - (at("se").powi(2) / 2.0).exp()).abs() < 1e-12);
    assert!(found["mean"] == 0.0 && found["differences"] == 1);
}

#[test]
fn settings_that_do_not_go_together_are_refused_with_their_cause() {
    let folder = with_gaps();
    for (line, status, cause) in [
        ("memory gappy.csv --missing keep", 2, "drop or interpolate"),
        ("arfima gappy.csv --missing keep --likelihood whittle", 1, "skip gaps"),
        ("arfima gappy.csv --seasonal-ar 1", 2, "--season"),
        ("arfima gappy.csv --season 4.5 --seasonal-ma 1", 1, "whole number"),
        ("arfima gappy.csv --season 350", 1, "half the rows"),
        ("arfima gappy.csv --ar 1 --ar-lags 2", 2, "--ar-lags"),
        ("arfima gappy.csv --ma-lags 0,2", 1, "ma_lags"),
        ("arfima gappy.csv --trend 9", 1, "trend"),
        ("arfima gappy.csv --likelihood conditional --interval profile", 1, "exact"),
        ("arfima gappy.csv --backtest 530", 1, "values to estimate on"),
        ("arfima gappy.csv --backtest 3 --forecast 5", 1, "3 origins"),
        ("arfima gappy.csv --backtest 30 --refit 0", 1, "refit"),
        ("arfima gappy.csv --forecast 2 --confidence 95", 1, "confidence"),
        ("arfima data/sp500.csv -c close --regressor open --forecast 2", 2, "--future"),
    ] {
        let output = folder.run_on(line, "");
        assert!(
            output.status.code() == Some(status) && said(&output).contains(cause),
            "{line}: {}",
            said(&output)
        );
    }
}
