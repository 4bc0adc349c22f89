//! Every command has an example in its help, and every example there or in the manual runs.

use crate::{Folder, workspace};

/// The commands that the help of `command` lists.
fn subcommands(help: &str) -> Vec<&str> {
    let listed = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    listed
        .filter(|line| !line.starts_with("   "))
        .filter_map(|line| line.split_whitespace().next())
        .filter(|name| *name != "help")
        .collect()
}

/// What each of the commands in `text` prints.
fn run_examples(folder: &Folder, text: &str) -> Vec<String> {
    let examples: Vec<&str> =
        text.lines().filter_map(|line| line.trim().strip_prefix("fts ")).collect();
    let mut outputs = Vec::new();
    for example in examples.iter().map(|line| line.split(" #").next().unwrap()) {
        let output = folder.text(example);
        assert!(!output.contains("NaN"), "fts {example}: {output}");
        for file in example
            .split_whitespace()
            .filter(|word| word.ends_with(".svg") || word.ends_with(".html"))
        {
            assert!(folder.read(file).contains("<svg"), "fts {example}");
        }
        outputs.push(output);
    }
    outputs
}

#[test]
fn every_command_shows_an_example_that_runs() {
    let (folder, mut waiting, mut seen) = (Folder::new(), vec![String::new()], 0);
    while let Some(command) = waiting.pop() {
        let help = folder.text(&format!("{command} --help"));
        // Long examples are wrapped.
        let examples = help
            .split_once("\nExample")
            .unwrap_or_else(|| panic!("fts {command}"))
            .1
            .split("\n\n")
            .next()
            .unwrap();
        let examples = examples.replace('\n', " ").replace("  fts ", "\nfts ");
        assert!(!run_examples(&folder, &examples).is_empty());
        waiting.extend(subcommands(&help).into_iter().map(|name| format!("{command} {name}")));
        seen += 1;
    }
    assert_eq!(seen, 44);
}

#[test]
fn the_examples_of_the_manual_run() {
    for page in [
        "README.md",
        "crates/fts-cli/README.md",
        "docs/cli.md",
        "docs/files.md",
        "docs/arfima.md",
        "docs/cointegration.md",
        "docs/methods.md",
        "docs/report.md",
        "docs/studies.md",
        "docs/volatility.md",
    ] {
        let text = std::fs::read_to_string(workspace().join(page)).unwrap();
        let (folder, mut count) = (Folder::new(), 0);
        for block in text.split("```sh\n").skip(1) {
            let (commands, rest) = block.split_once("```\n").unwrap();
            let outputs = run_examples(&folder, commands);
            let quoted = rest.strip_prefix("```output\n").unwrap_or_default();
            for line in quoted.lines().take_while(|line| *line != "```") {
                assert!(outputs.concat().contains(line), "{page}: {line}");
            }
            count += outputs.len();
        }
        assert!(count > 0, "{page}");
    }
}
