//! Errors, exit statuses, and care for the user's files.

use crate::{Folder, said};

#[test]
fn a_failure_names_its_cause_and_has_the_right_status() {
    let folder = Folder::new();
    let inverted: String = (1..200)
        .map(|day| format!("{},{}\n", 5 + day % 7, if day == 50 { 99 } else { day % 3 + 1 }))
        .collect();
    for (line, input, status, cause) in [
        ("memory data/sp500.csv", "", 1, "2 `open`, 3 `high`"),
        ("memory data/sp500.csv -c price", "", 1, "no column `price`; the columns are 1 `date`"),
        ("memory nowhere.csv", "", 1, "nowhere.csv"),
        ("memory data", "", 1, "data"),
        ("memory -", "x\n1\n2\n", 1, "the column `x`"),
        ("memory - --log", "x\n1\n-2\n", 1, "line 3"),
        ("memory - --missing error", "x\n1\nNA\n3\n", 1, "line 3"),
        ("fcvar fit data/sp500.csv -c high -c HIGH", "", 1, "chosen twice"),
        ("range data/nile_minima.csv", "", 1, "-c HIGH -c LOW"),
        ("range -", &format!("High,Low\n{inverted}"), 1, "line 51"),
        ("range data/sp500.csv --split 2020", "", 1, "outside the data"),
        ("diff data/nile_minima.csv --d 1 -o no/such/file.csv", "", 1, "no such folder"),
        (
            "fcvar johansen - --lags 2",
            &"1,5\n4,2\n3,9\n".repeat(4).replace(',', ";"),
            1,
            "needs at least 14",
        ),
        (
            "arfima -",
            &String::from_iter((0..50).map(|t| format!("{}e-200\n", t * t % 17))),
            1,
            "1e-100 and 1e100; rescale",
        ),
        ("diff - --d auto", &"0.3\n0.30000000000000004\n".repeat(40), 1, "constant"),
        ("memory data/nile_minima.csv --method elw3", "", 2, "gph, lw, elw"),
        ("memory data/nile_minima.csv --trim 2", "", 2, "it is for gph"),
        ("diff data/nile_minima.csv --d nan", "", 2, "finite"),
        ("diff data/nile_minima.csv --d auto --inverse", "", 2, "--inverse"),
        ("diff data/nile_minima.csv --d 1 -o data/../data/nile_minima.csv", "", 2, "written over"),
        ("fcvar fit data/sp500.csv --test", "", 2, "no restriction"),
        ("fou cdf --hurst 1.2 --at 0", "", 2, "hurst"),
        ("simulate fgn -n 1000000000 --paths 1000 --hurst 0.5", "", 2, "over the limit"),
        ("simulate arfima -n 9 --d 0 --ar 1", "", 2, "inverse root"),
    ] {
        let output = folder.run_on(line, input);
        assert!(
            output.status.code() == Some(status)
                && output.stdout.is_empty()
                && said(&output).contains(cause),
            "fts {line}: {:?} {}",
            output.status,
            said(&output)
        );
    }
}

#[test]
fn a_failed_command_leaves_its_output_file_as_it_was() {
    let folder = Folder::new();
    std::fs::write(folder.path("out.csv"), "precious").unwrap();
    assert!(!folder.run_on("diff - --d 0.5 -o out.csv", "x\n1\noops\n2\n").status.success());
    assert_eq!(folder.read("out.csv"), "precious");
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 2);
}

#[test]
fn dropped_rows_are_counted_in_a_warning_and_notes_go_to_standard_error() {
    let output = Folder::new().run_on("diff - --d 1 --json", "year,x\n2003,4\n2002,NA\n2001,1\n");
    let json: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert!(json["warnings"][0].as_str().unwrap().starts_with("dropped 1 row"));
    assert_eq!(json["columns"][0]["values"], serde_json::json!([1.0, 3.0]));
    assert!(
        said(&output).contains("note: the rows were newest first")
            && !said(&output).contains('\u{1b}')
    );
}

#[test]
fn an_unseeded_simulation_reports_the_seed_that_repeats_it() {
    let (folder, line) = (Folder::new(), "simulate fgn -n 5 --hurst 0.6 --quiet");
    let output = folder.run_on(line, "");
    let seed: String = said(&output)
        .chars()
        .skip_while(|c| !c.is_ascii_digit())
        .take_while(char::is_ascii_digit)
        .collect();
    assert_eq!(folder.text(&format!("{line} --seed {seed}")).as_bytes(), output.stdout);
}

#[test]
fn a_closed_pipe_is_not_an_error() {
    let folder = Folder::new();
    let mut child = folder.command("simulate fgn -n 200000 --hurst 0.6 --seed 1").spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{}", said(&output));
}

#[test]
fn column_names_stay_text_in_pages_plots_and_csv() {
    let folder = Folder::new();
    let file = folder.read("data/sp500.csv").replacen(
        "high,low",
        "<script>high</script>,\"=low(\"\"a\"\",b)\"",
        1,
    );
    std::fs::write(folder.path("<b>.csv"), file).unwrap();
    folder.text("range <b>.csv --report page.html");
    folder.text("describe <b>.csv --plot plot.svg");
    for text in ["page.html", "plot.svg"].map(|name| folder.read(name)) {
        assert!(
            text.contains("&lt;script&gt;high")
                && !text.contains("<script")
                && !text.contains("<b>.")
        );
    }
    assert!(folder.text("diff <b>.csv -c 4 --d 1").starts_with("date,\"'=low(\"\"a\"\",b)\"\n"));
}
