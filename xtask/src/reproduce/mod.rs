//! `cargo xtask reproduce`: runs the code in [`papers`](crate::papers), then judges it.
//!
//! Only this module reads the printed values, so the code that regenerates them cannot.

mod findings;
mod judge;
mod page;
mod printed;

use crate::in_workspace;
use crate::papers::{Context, Figure, PAPERS, Paper};
use anyhow::{Context as _, Result, bail, ensure};
use clap::builder::PossibleValuesParser;
use findings::Finding;
use judge::{Judged, Verdict};
use printed::Notes;
use std::collections::BTreeSet;
use std::io::Write;
use std::path::PathBuf;
use std::time::Instant;

#[derive(Debug, clap::Args)]
pub(crate) struct Options {
    /// Only this paper
    #[arg(value_parser = PossibleValuesParser::new(PAPERS.iter().map(|paper| paper.id)))]
    paper: Option<String>,
    /// Only the table with this number
    #[arg(long, value_name = "N")]
    table: Option<u32>,
    /// A folder with the stock indices that are not bundled
    #[arg(long, value_name = "DIR", env = "FTS_DATA")]
    data: Option<PathBuf>,
    /// Where to write index.html and results.json [default: target/reproduce]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Where to read the printed values [default: xtask/printed]
    #[arg(long, value_name = "DIR")]
    printed: Option<PathBuf>,
}

/// One paper's part of the report.
struct Chapter {
    paper: &'static Paper,
    tables: Vec<JudgedTable>,
    findings: Vec<Finding>,
    figures: Vec<Figure>,
}

struct JudgedTable {
    number: u32,
    title: &'static str,
    cells: Vec<Judged>,
}

impl JudgedTable {
    fn count(&self, verdict: Verdict) -> usize {
        self.cells.iter().filter(|cell| cell.verdict == verdict).count()
    }
}

pub(crate) fn run(options: &Options) -> Result<()> {
    if let Some(folder) = &options.data {
        ensure!(folder.is_dir(), "the data folder {} does not exist", folder.display());
    }
    let chosen =
        PAPERS.iter().filter(|paper| options.paper.as_ref().is_none_or(|id| id == paper.id));
    let mut chapters = chosen.map(|paper| reproduce(paper, options)).collect::<Result<Vec<_>>>()?;
    chapters.retain(|chapter| !chapter.tables.is_empty());
    if let (Some(number), []) = (options.table, &chapters[..]) {
        bail!("there is no table {number} in {}", options.paper.as_deref().unwrap_or("any paper"));
    }

    let cells: Vec<&Judged> = chapters
        .iter()
        .flat_map(|chapter| &chapter.tables)
        .flat_map(|table| &table.cells)
        .collect();
    let findings: Vec<&Finding> = chapters.iter().flat_map(|chapter| &chapter.findings).collect();
    summarise(&cells, &findings);
    let out = options.out.clone().unwrap_or_else(|| in_workspace("target/reproduce"));
    std::fs::create_dir_all(&out).with_context(|| format!("cannot create {}", out.display()))?;
    let results =
        serde_json::to_vec_pretty(&serde_json::json!({ "cells": cells, "findings": findings }))?;
    fts_report::write_whole(&out.join("results.json"), &results)?;
    fts_report::write_whole(&out.join("index.html"), page::render(&chapters)?.as_bytes())?;
    say(&format!("Wrote {} and results.json", out.join("index.html").display()));
    let lacking = cells.iter().filter(|cell| cell.verdict == Verdict::NoData);
    for reason in lacking.map(|cell| &cell.note).collect::<BTreeSet<_>>() {
        eprintln!("no-data: {reason}");
    }

    let mismatches: Vec<String> = cells
        .iter()
        .filter(|cell| cell.verdict == Verdict::Mismatch)
        .map(ToString::to_string)
        .collect();
    ensure!(mismatches.is_empty(), "{} mismatch:\n{}", mismatches.len(), mismatches.join("\n"));
    Ok(())
}

fn reproduce(paper: &'static Paper, options: &Options) -> Result<Chapter> {
    let context = Context { bundled: in_workspace("data"), supplied: options.data.clone() };
    let folder = options.printed.clone().unwrap_or_else(|| in_workspace("xtask/printed"));
    let folder = folder.join(paper.id);
    let notes = Notes::read(&folder)?;
    let mut chapter =
        Chapter { paper, tables: Vec::new(), findings: Vec::new(), figures: Vec::new() };
    for table in paper.tables.iter().filter(|table| options.table.is_none_or(|n| n == table.number))
    {
        let start = Instant::now();
        let name = format!("{} table {}", paper.id, table.number);
        let output = (table.regenerate)(&context).context(name.clone())?;
        let printed = printed::read(&folder, table.number, &notes)?;
        let cells = judge::table(paper.id, table.number, printed, output.cells);
        let counts = tally(cells.iter());
        say(&format!("{name:<28} {:5.1} s  {counts}", start.elapsed().as_secs_f64()));
        chapter.tables.push(JudgedTable { number: table.number, title: table.title, cells });
        chapter.figures.extend(output.figures);
    }
    let cells = chapter.tables.iter().flat_map(|table| &table.cells);
    chapter.findings = findings::gather(cells, &notes)?;
    if options.table.is_none() {
        chapter.figures.extend((paper.other_figures)(&context).context(paper.id)?);
    }
    chapter.figures.sort_by_key(|figure| figure.number);
    Ok(chapter)
}

/// How many cells have each verdict, as in "4 match, 1 erratum".
fn tally<'a>(cells: impl Iterator<Item = &'a Judged> + Clone) -> String {
    let counts = Verdict::ALL.into_iter().filter_map(|verdict| {
        let count = cells.clone().filter(|cell| cell.verdict == verdict).count();
        (count > 0).then(|| format!("{count} {verdict}"))
    });
    counts.collect::<Vec<_>>().join(", ")
}

fn summarise(cells: &[&Judged], findings: &[&Finding]) {
    say(&format!("Cells: {}", tally(cells.iter().copied())));
    say(&format!("Findings: {}", findings.len()));
    for finding in findings {
        let touched = cells.iter().copied().filter(|cell| {
            cell.paper == finding.paper && cell.finding.as_ref() == Some(&finding.id)
        });
        say(&format!("  {:<36} {}", format!("{} {}", finding.paper, finding.id), tally(touched)));
    }
}

/// Prints a line. A closed pipe does not stop the files from being written.
fn say(line: &str) {
    writeln!(std::io::stdout(), "{line}").ok();
}
