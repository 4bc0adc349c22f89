//! Output files under redirections and signals, and work under a cap on memory.

use crate::{Folder, said};
use std::process::{Command, Output};

impl Folder {
    /// Runs a line of the shell, in which `$fts` is the program.
    fn shell(&self, line: &str) -> Output {
        let mut command = Command::new("sh");
        command.args(["-c", line]).current_dir(self.path("")).env("fts", env!("CARGO_BIN_EXE_fts"));
        command.output().unwrap()
    }
}

#[test]
fn no_spelling_of_a_file_lets_it_be_written_over() {
    let folder = Folder::new();
    folder.shell("cp data/nile_minima.csv x.csv; ln x.csv twin.csv; mkdir sub");
    for (line, cause) in [
        ("diff - --d 0.4 -o x.csv < x.csv", "written over"),
        ("diff x.csv --d 0.4 -o twin.csv", "written over"),
        ("acf x.csv --plot a.svg -o sub/../a.svg", "written over"),
        ("acf x.csv --plot -", "only -o"),
        ("acf x.csv --plot a.png", ".png"),
        ("arfima x.csv -o sub", "folder"),
    ] {
        let output = folder.shell(&format!("$fts {line}"));
        assert!(
            !output.status.success() && said(&output).contains(cause),
            "{line}: {}",
            said(&output)
        );
    }
    assert_eq!(folder.read("x.csv"), folder.read("data/nile_minima.csv"));
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 4);
}

#[test]
fn an_open_stream_is_added_to_and_a_link_is_followed() {
    let folder = Folder::new();
    let line = "$fts memory data/nile_minima.csv -o";
    folder.shell(&format!(
        "echo earlier > log; {line} /dev/stdout >> log; ln -s target link; {line} link"
    ));
    assert!(folder.read("log").starts_with("earlier\nlevel:") && folder.path("link").is_symlink());
    assert!(folder.read("log").ends_with(&folder.read("target")));
}

#[test]
fn a_signal_during_writing_leaves_nothing_behind() {
    let folder = Folder::new();
    let output = folder
        .shell("ulimit -c 0; ulimit -f 8; $fts simulate fgn --hurst 0.7 -n 100000 -o big.csv");
    assert!(!output.status.success());
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 1);
}

#[test]
fn under_a_cap_on_memory_work_ends_or_is_refused() {
    let folder = Folder::new();
    folder.text("simulate arfima --d 0.3 -n 1200007 --seed 1 -o x.csv");
    for (line, is_refused) in [
        ("simulate fgn --hurst 0.7 -n 100 --threads 64", false),
        ("test kpss data/nile_minima.csv", false),
        ("diff x.csv --d 0.4 --json", false),
        ("simulate fgn --hurst 0.7 -n 20000000", true),
        ("simulate fgn --hurst 0.7 -n 2000 --paths 100000", true),
        ("simulate fou --hurst 0.7 -n 30000000", true),
        ("memory x.csv", true),
        ("arfima x.csv", true),
        ("fou fit x.csv --step 1", true),
        ("fcvar fit data/sp500.csv -c high -c low --forecast 2000000 --json", true),
    ] {
        let output = folder.shell(&format!("ulimit -v 150000; $fts {line} > /dev/null"));
        assert_eq!(output.status.code(), Some(i32::from(is_refused)), "{line}: {}", said(&output));
        assert_eq!(said(&output).contains("not enough memory"), is_refused, "{line}");
    }
}
