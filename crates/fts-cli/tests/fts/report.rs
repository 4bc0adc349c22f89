//! `fts report`.

use crate::{Folder, assert_near, said};
use longmem_est::fbm_sim::{Arfima, stream};

/// The command lines that a page prints.
fn commands(page: &str) -> Vec<&str> {
    let blocks = page.split("<pre class=\"commands\"><code>").skip(1);
    blocks.flat_map(|block| block.split("</code>").next().unwrap().lines()).collect()
}

/// Runs each of a page's commands, one of which must give the finding's `d`.
fn reproduces(folder: &Folder, line: &str) {
    let results = &folder.json(&format!("{line} -o page.html"))["results"];
    let (page, mut estimates) = (folder.read("page.html"), Vec::new());
    for command in commands(&page) {
        let json = folder.json(command.strip_prefix("fts ").unwrap());
        estimates.extend(json["results"][0]["d"].as_f64());
    }
    for result in results.as_array().unwrap() {
        let d = result["d"].as_f64().unwrap();
        // The page says when it removed a season that its command fits together with the rest.
        let gap = if page.contains("its d differs slightly") { 0.01 } else { 1e-5 };
        assert!(estimates.iter().any(|other| (other - d).abs() < gap), "{d} in {estimates:?}");
    }
}

#[test]
fn the_nile_has_long_memory_and_its_page_needs_no_other_file() {
    let folder = Folder::new();
    assert!(folder.text("report data/nile_minima.csv").starts_with("level: Long memory"));
    let page = folder.read("nile_minima-report.html");
    assert!(page.matches("<svg").count() >= 6 && !page.contains("src=") && !page.contains("NaN"));
    let result = &folder.json("report data/nile_minima.csv")["results"][0];
    assert_eq!((&result["finding"], result["season"].is_null()), (&"long-memory".into(), true));
    assert_near(&result["d"], 0.41, 0.005);
}

#[test]
fn the_commands_on_a_page_give_its_numbers() {
    let folder = Folder::new();
    reproduces(&folder, "report data/sp500.csv -qc high --column=low --log --from 2012");
    let mut plan = Arfima::new(0.0).unwrap().ar(&[0.8]).plan(400).unwrap();
    let row = |(x, t): (f64, u32)| match t {
        77 => format!("{}-{:02},\n", 1980 + t / 12, t % 12 + 1),
        _ => format!("{}-{:02},{}\n", 1980 + t / 12, t % 12 + 1, x + f64::from(t % 12 + t)),
    };
    let rows =
        String::from_iter(plan.sample(&mut stream(1, 0)).unwrap().into_iter().zip(0..).map(row));
    std::fs::write(folder.path("sales.csv"), format!("month,sales\n{rows}")).unwrap();
    reproduces(&folder, "--quiet report sales.csv");
    assert!(folder.read("page.html").contains("--season 12 --trend 1"));
}

#[test]
fn names_stay_text_and_a_bad_column_loses_no_other() {
    let folder = Folder::new();
    let rows = String::from_iter((0..200).map(|t| format!("{},1\n", f64::from(t).powf(1.7).sin())));
    let output =
        folder.run_on("report - -o page.html", &format!("<script>x</script>,flat\n{rows}"));
    assert!(output.status.success() && said(&output).contains("flat"), "{}", said(&output));
    let page = folder.read("page.html");
    assert!(page.contains("&lt;script&gt;") && !page.contains("<script"));
    assert!(said(&folder.run_on("report - -o short.html", "x\n1\n3\n2\n")).contains("50"));
    assert!(!folder.path("short.html").exists());
}

#[test]
#[ignore = "needs the series in FTS_DATA, which cannot be bundled"]
fn real_series_get_their_known_findings() {
    let (folder, data) = (Folder::new(), std::env::var("FTS_DATA").unwrap());
    for (file, finding, season) in [
        ("elnino.csv", "short-memory", Some(12.0)),
        ("co2.csv", "unit-root", Some(12.0)),
        ("spx_rv5.csv --log", "long-memory", None),
        ("sp500.csv -c close --log", "unit-root", None),
    ] {
        let result = &folder.json(&format!("report {data}/{file}"))["results"][0];
        assert_eq!(
            (result["finding"].as_str(), result["season"].as_f64()),
            (Some(finding), season)
        );
    }
}

#[test]
fn a_whole_run_of_days_lacks_no_date_and_a_counter_is_no_series() {
    let (folder, months) = (Folder::new(), [31, 28, 31, 30, 31, 30]);
    let days =
        months.iter().zip(1..).flat_map(|(&days, month)| (1..=days).map(move |day| (month, day)));
    let noise = Arfima::new(0.0).unwrap().plan(181).unwrap().sample(&mut stream(1, 0)).unwrap();
    let row = |((month, day), t): ((u32, u32), usize)| {
        format!("2023-{month:02}-{day:02},{t},{}\n", noise[t] + (t % 7) as f64)
    };
    std::fs::write(
        folder.path("days.csv"),
        format!("date,id,x\n{}", String::from_iter(days.zip(0..).map(row))),
    )
    .unwrap();
    let json = folder.json("report days.csv");
    assert_eq!(json["warning_codes"], serde_json::json!(["column-failed"]));
    assert_eq!(
        (&json["results"][0]["column"], &json["results"][0]["season"]),
        (&"x".into(), &7.0.into())
    );
}
