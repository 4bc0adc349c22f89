//! Each command's JSON against published or independently computed values.

use crate::{Folder, assert_near};
use serde_json::json;

const PAIR: &str = "data/sp500.csv -c High -c 4 --log";

#[test]
fn describe_and_diff() {
    let folder = Folder::new();
    let nile = folder.json("describe data/nile_minima.csv --from 784");
    assert_eq!(
        (&nile["rows"], &nile["columns"][0]["last"], &nile["time"]["first"]),
        (&json!(501), &json!(1097.0), &json!("784"))
    );
    assert_eq!(
        folder.text_on("diff - --d 0.5", "1\n2\n3\n4\n"),
        "column1\n1.0\n1.5\n1.875\n2.1875\n"
    );
    assert_eq!(
        folder.text_on("diff - --d -1", "year;x\n2002;3\n2001;2,5\n2000;1\n"),
        "year,x\n2000,1.0\n2001,3.5\n2002,6.5\n"
    );

    for filter in ["--d 0.4 --mean 1100", "--d 0.4 --width 30"] {
        folder.text(&format!("diff data/nile_minima.csv {filter} -o shocks.csv"));
        assert_near(
            &folder.json(&format!("diff shocks.csv {filter} --inverse"))["columns"][0]["values"]
                [662],
            1097.0,
            1e-9,
        );
    }
    let auto = folder.json("diff data/sp500.csv -c close --log --d auto");
    assert!((0.1..0.6).contains(&auto["results"][0]["d"].as_f64().unwrap()));
    assert_eq!(auto["time"][0], "2003-01-02");
}

#[test]
fn memory_and_tests() {
    let folder = Folder::new();
    // Tables 3, 4 and 6 of Dvořáková (2014).
    let elw = folder.json(&format!("memory {PAIR} --bandwidth 109"));
    assert_eq!(
        (&elw["results"][1]["column"], &elw["results"][1]["n"]),
        (&json!("low"), &json!(2517))
    );
    assert_near(&elw["results"][0]["d"], 1.0442, 1e-4);
    assert_near(&elw["results"][0]["se"], 0.0479, 1e-4);
    assert_near(
        &folder.json("memory data/nile_minima.csv --method gph --bandwidth 25")["results"][0]["d"],
        0.503829,
        1e-6,
    );
    assert_near(
        &folder.json("memory data/nile_minima.csv --method whittle")["results"][0]["hurst"],
        0.83885,
        1e-5,
    );
    for method in [
        "lw --taper hurvich-chen",
        "elw --mean sample",
        "fgn",
        "rs",
        "dfa --order 2 --replications 99",
    ] {
        let fit = folder.json(&format!(
            "memory data/nile_minima.csv --method {method} --plot a.svg --plot-periodogram b.svg"
        ));
        assert_near(&fit["results"][0]["d"], 0.4, 0.15);
    }
    let rolling = folder.json("memory data/nile_minima.csv --window 300 --step 363 --plot c.svg");
    assert_eq!(rolling["time"], json!(["921", "1284"]));
    assert_eq!(
        rolling["columns"][0]["values"][1],
        folder.json("memory data/nile_minima.csv --from 985")["results"][0]["d"]
    );

    for (test, rejects) in [
        ("adf --max-lags 5", true),
        ("kpss", true),
        ("lo", true),
        ("qu --epsilon 0.05", false),
        ("ljung-box", true),
    ] {
        let result = &folder.json(&format!("test {test} data/nile_minima.csv"))["results"][0];
        assert!(
            (result["p_value"].as_f64().unwrap() < 0.05) == rejects && result.get("lags").is_some(),
            "{test}: {result}"
        );
    }
    assert!(folder.json(&format!("test equal-d {PAIR}"))["p_value"].as_f64().unwrap() > 0.05);
    assert_eq!(
        folder.json(&format!("test rank {PAIR} --bandwidth 109 --g-bandwidth 50"))["rank"],
        1
    );
    assert_near(&folder.json("acf data/nile_minima.csv")["results"][0]["acf"][1], 0.575, 1e-3);
}

#[test]
fn arfima() {
    let folder = Folder::new();
    // By dense Cholesky.
    for (orders, d) in [
        ("", 0.39264),
        ("--ar 1", 0.35457),
        ("--ma 1", 0.3527),
        ("--ar 1 --ma 1", 0.36454),
        ("--ar 1 --d-range -1,0.5", -0.5943),
        ("--select bic", 0.39264),
    ] {
        assert_near(
            &folder.json(&format!("arfima data/nile_minima.csv --mean sample {orders}"))["results"]
                [0]["d"],
            d,
            1e-4,
        );
    }
    let fit = &folder
        .json("arfima data/nile_minima.csv --forecast 3 --residuals e.csv --fitted-values p.csv")["results"]
        [0];
    assert!(folder.read("p.csv").starts_with("year,fitted\n622,1150.2"));
    assert_near(&fit["mean"], 1150.2, 0.05);
    assert_near(&fit["forecast"]["upper"][0], 1134.8 + 1.96 * 69.964, 0.1);
    assert!(folder.read("e.csv").starts_with("year,residual\n622,"));
    let sloped = &folder.json("arfima data/sp500.csv -c high --regressor low --future 1400;1410")["results"]
        [0];
    assert_near(&sloped["forecast"]["mean"][1], 1430.0, 20.0);
}

#[test]
fn fcvar_and_range() {
    let folder = Folder::new();
    // Tables 7 to 9 of Dvořáková (2014).
    let fit = folder.json(&format!("fcvar fit {PAIR} --rank 1 --lags 1 --initial 70 --forecast 2 --impulse-responses 3 --plot-roots r.svg --plot-forecast f.svg --residuals e.csv"));
    for (value, printed) in [
        (&fit["d"], 0.998),
        (&fit["b"], 0.302),
        (&fit["beta"][1][0], -1.007),
        (&fit["alpha"][1][0], 3.986),
        (&fit["gamma"][0][0][1], 1.05),
    ] {
        assert_near(value, printed, 1e-3);
    }
    assert_eq!(
        (
            &fit["stable"],
            fit["maxima"].as_array().unwrap().len(),
            folder.read("e.csv").lines().count()
        ),
        (&json!(true), 2, 2448)
    );
    for restriction in ["--beta 1,-1", "--restrict-beta 1,1=0"] {
        assert_near(
            &folder.json(&format!("fcvar fit {PAIR} --initial 70 {restriction} --test"))["test"]["statistic"],
            12.77,
            0.01,
        );
    }
    let line = folder.json(&format!("fcvar fit {PAIR} --initial 70 --fix-d 1 --restrict-alpha 1,0 --zero-gamma 1,2,1 --bootstrap 9 --seed 1 --plot l.svg"));
    assert_eq!(
        (&line["test"]["df"], &line["gamma"][0][1][0], &line["bootstrap"]["seed"]),
        (&json!(2), &json!(0.0), &json!(1))
    );
    let ranks = folder.json(&format!("fcvar rank {PAIR} --initial 70 --bootstrap 9 --seed 1"));
    assert_near(&ranks["ranks"][0]["lr"], 271.232, 1e-3);
    assert_eq!((&ranks["rank"], &ranks["bootstrap"][0]["p_value"]), (&json!(1), &json!(0.1)));
    assert_eq!(
        folder.json(&format!("fcvar lags {PAIR} --initial 70 --lags 1"))["lags"][1]["loglik"]
            .as_f64()
            .map(f64::round),
        ranks["ranks"][2]["loglik"].as_f64().map(f64::round)
    );
    assert!(
        folder.json(&format!("fcvar johansen {PAIR}"))["trace"][0]["p_value"].as_f64().unwrap()
            < 1e-3
    );

    let periods = &folder.json("range data/sp500.csv --initial 60 --split 2008-01-01")["periods"];
    assert_eq!([0, 1, 2].map(|at| periods[at]["n"].clone()), [2517, 1258, 1259]);
    assert_near(&periods[2]["range_order"], 0.658, 1e-3);
}

#[test]
fn fou_and_simulation() {
    let folder = Folder::new();
    // Tables 1 to 3 of Tanaka (2011).
    assert_near(
        &folder.json("fou quantile --estimator mle --hurst 0.5 --alpha 0 --span 1 --at 0.05")["value"],
        -8.039,
        5e-4,
    );
    assert_near(
        &folder.json("fou cdf --hurst 0.5 --span 2 --at -4.0195 --plot c.svg")["value"],
        0.05,
        1e-4,
    );
    assert_near(
        &folder.json("fou moments --estimator mce --hurst 0.9 --alpha -5")["variance"],
        18.183,
        5e-4,
    );
    assert_near(
        &folder.json("fou power --hurst 0.5 --alpha -0.5 --level 0.05 --plot p.svg")["value"],
        0.063,
        5e-5,
    );

    folder.text(
        "simulate fou -n 20000 --hurst 0.7 --alpha -2 --span 20 --sigma 3 --seed 1 -o path.csv",
    );
    let fit = folder.json("fou fit path.csv --step 0.001");
    assert!(
        fit["interval"][0].as_f64() < Some(-2.0)
            && Some(-2.0) < fit["interval"][1].as_f64()
            && fit["p_value"].as_f64() < Some(0.01)
    );
    assert_near(&fit["hurst"], 0.7, 0.03);

    let library = fbm_sim::Fbm::new(0.3)
        .unwrap()
        .span(2.0)
        .plan(4)
        .unwrap()
        .sample(&mut fbm_sim::stream(7, 1))
        .unwrap();
    for threads in [1, 8] {
        let paths = folder.json(&format!(
            "simulate fbm -n 4 --hurst 0.3 --span 2 --paths 2 --seed 7 --threads {threads}"
        ));
        assert_eq!(
            (&paths["columns"][1]["values"], &paths["time"][1]),
            (&json!(library), &json!("0.5"))
        );
    }
    folder.text("simulate arfima -n 4000 --d 0.2 --ma 0.5 --type 2 --df 8 --seed 1 -o arfima.csv");
    assert_near(
        &folder.json("arfima arfima.csv --ma 1 --likelihood student-t --robust")["results"][0]["ma"]
            [0],
        0.5,
        0.06,
    );
    folder.text("simulate fcvar -n 3000 --b 0.6 --seed 1 -o pair.csv");
    assert_near(&folder.json("fcvar fit pair.csv --lags 0")["b"], 0.6, 0.1);
    assert!(
        folder
            .text("simulate fgn -n 3 --hurst 0.7 --paths 2 --seed 1")
            .starts_with("path1,path2\n")
    );
    // Fuller's 5% point.
    assert_near(&folder.json("critical-values dickey-fuller-t --d 0 -n 250 --intercept --replications 20000 --seed 1")["quantiles"][2], -2.87, 0.05);
}
