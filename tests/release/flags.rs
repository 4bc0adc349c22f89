//! The commands and flags of the `fts` program. This is a module of the program's unit tests.

#[path = "record.rs"]
mod record;

use clap::{Arg, ArgAction, Command, CommandFactory};
use record::Record;
use std::path::Path;

/// Each way to write `arg`, and what a user may rely on of it.
fn facts_of(arg: &Arg) -> Vec<String> {
    let longs = arg.get_long().into_iter().chain(arg.get_all_aliases().unwrap_or_default());
    let spellings: Vec<String> = (longs.map(|name| format!("--{name}")))
        .chain(arg.get_short().map(|letter| format!("-{letter}")))
        .chain(arg.get_index().map(|position| format!("argument {position}")))
        .collect();
    let takes_value = arg.get_action().takes_values();
    let kind = if takes_value { "takes a value" } else { "is a switch" };
    let mut facts = Vec::from_iter(spellings.iter().map(|name| format!("{name} {kind}")));
    let name = &spellings[0];
    if takes_value && !arg.is_required_set() {
        facts.push(format!("{name} may be left out"));
    }
    if matches!(arg.get_action(), ArgAction::Append) {
        facts.push(format!("{name} repeats"));
    }
    let choices = arg.get_possible_values().into_iter().filter(|_| takes_value);
    facts.extend(choices.map(|choice| format!("{name} may be {}", choice.get_name())));
    facts
}

fn walk(line: &str, command: &Command, facts: &mut Vec<String>) {
    facts.push(line.into());
    // A global flag is the same under every command, so only the program itself lists it.
    let own = |arg: &&Arg| line == "fts" || !(arg.is_global_set() || arg.get_id() == "help");
    let flags = command.get_arguments().filter(own).flat_map(facts_of);
    facts.extend(flags.map(|fact| format!("{line}: {fact}")));
    let global = command.get_arguments().filter(|arg| line == "fts" && arg.is_global_set());
    facts.extend(global.map(|arg| format!("fts: --{} is global", arg.get_long().unwrap())));
    for below in command.get_subcommands().filter(|below| below.get_name() != "help") {
        walk(&format!("{line} {}", below.get_name()), below, facts);
    }
}

#[test]
fn release_commands_keep_their_flags() {
    let (mut program, mut facts) = (crate::Cli::command(), Vec::new());
    program.build();
    walk("fts", &program, &mut facts);
    let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let record = Record::open(&workspace, "flags.txt");
    record.assert_kept(&facts);
    record.extend(&facts);
}
