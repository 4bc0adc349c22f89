use crate::input::{Data, Input};
use crate::report::Report;
use crate::session::Session;
use anyhow::{Result, anyhow, ensure};
use fts_core::Interrupt;
use fts_pages::report::{Caller, Column, Contents};
use fts_study::JointReport;
use rayon::prelude::*;
use std::path::{Path, PathBuf};

/// Start here: the whole analysis of a file, as one page and a short summary
#[derive(Debug, clap::Args)]
#[command(
    after_help = "The page goes to the file of -o, or else to NAME-report.html in this folder; with --json, only to the file of -o. Without -c, every numeric column is analysed.\n\nExample:\n  fts report data/nile_minima.csv -o nile.html"
)]
pub(crate) struct Options {
    #[command(flatten)]
    input: Input,
}

/// The words of this command that name the file and say how to read it.
fn reading_words(keeps_columns: bool) -> Vec<String> {
    let mut words =
        Vec::from_iter(std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()));
    // The switch may have another flag joined to it, as in `-qo`.
    words
        .iter_mut()
        .filter(|word| word.starts_with("-q") && word.len() > 2)
        .for_each(|word| _ = word.remove(1));
    let flags = [("-o", "--output"), ("--threads", "--threads"), ("-c", "--column")];
    for (short, long) in &flags[..3 - usize::from(keeps_columns)] {
        while let Some(at) = words
            .iter()
            .position(|word| word.starts_with(short) || word.split('=').next() == Some(long))
        {
            let has_value_apart = [*short, *long].contains(&words[at].as_str());
            words.drain(at..words.len().min(at + 1 + usize::from(has_value_apart)));
        }
    }
    words.retain(|word| !["--json", "--quiet", "-q", "--all-columns"].contains(&word.as_str()));
    words.into_iter().skip(1).collect()
}

impl Options {
    fn default_page(&self) -> PathBuf {
        let name = self.input.name();
        let stem = Path::new(name.trim_end_matches(".gz")).file_stem().unwrap_or_default();
        format!("{}-report.html", stem.to_string_lossy().replace(' ', "-")).into()
    }

    pub(crate) fn run(mut self, session: &mut Session) -> Result<()> {
        self.input.all_columns |= self.input.column.is_empty() && self.input.by.is_none();
        let mut path = session.take_output();
        if path.is_none() && !session.wants_json() {
            path = Some(self.default_page());
            session.claim(path.as_deref())?;
        }
        let all = Data(self.input.table(session, |source| self.input.named_or_all(source))?);
        let (count, most) = (all.names().len(), JointReport::MOST_SERIES);
        ensure!(
            count <= most,
            "a report takes up to {most} series, but there are {count}; choose some with -c, or screen them all with `fts memory --all-columns`"
        );
        all.0.changes().iter().for_each(|change| session.note(change));
        session.warn_of(&all.0, "");

        let interrupt = Interrupt::current();
        let study = |at: usize| {
            let data = self.input.alone(&all.0, at)?;
            let report = interrupt.within(|| fts_study::Report::at(data.values(0), &data.rows()));
            let report = report.map_err(|error| anyhow!(error.to_string().replace("`x`", "it")))?;
            Ok((data, report))
        };
        let mut studies =
            (0..count).into_par_iter().map(study).collect::<Vec<Result<_>>>().into_iter();
        let each = self.input.over_columns(session, &all.names(), |session, _| {
            let (data, report) = studies.next().expect("each column has a study")?;
            let prefix = if count > 1 { format!("{}: ", data.names()[0]) } else { String::new() };
            session.warn_of(&data.0, &prefix);
            if let Some(cause) =
                report.verdict().season().and_then(|period| data.absent_dates(period))
            {
                session.warn("shifted-season", format_args!("{prefix}{cause}"));
            }
            Ok((data, report))
        })?;
        let names = Vec::from_iter(each.iter().map(|(name, _)| name.as_str()));
        let together = || -> Result<JointReport> {
            let data = self.input.common(all.0.clone(), &names)?;
            Ok(JointReport::at(data.matrix(0).view(), &data.rows())?)
        };
        let joint = (names.len() > 1).then(together).transpose().unwrap_or_else(|error| {
            session.warn(
                "no-joint-analysis",
                format_args!("the series could not be analysed together: {error:#}"),
            );
            None
        });

        if let Some(path) = &path {
            let (source, has_columns) = (self.input.name(), self.input.by.is_some());
            let logs =
                Vec::from_iter(self.input.log.then(|| "natural logarithms were taken".to_owned()));
            let contents = Contents {
                source: &source,
                notes: [all.0.notes(), all.0.changes(), &logs].concat(),
                warnings: session.warnings.iter().map(|warning| warning.message.clone()).collect(),
                columns: each
                    .iter()
                    .map(|(name, (times, report))| Column { name, times, report })
                    .collect(),
                joint: joint.as_ref(),
                caller: Caller::Program { reading: reading_words(has_columns), has_columns },
            };
            let html = contents.page()?.to_html();
            if path == Path::new("-") {
                return session.write(&mut |out| out.write_all(html.as_bytes()));
            }
            fts_report::write_whole(path, html.as_bytes())?;
            session.note(format_args!("wrote {}", path.display()));
        }
        let results = each.iter().map(|(name, (data, report))| {
            let conclusions =
                Vec::from_iter(report.conclusions().iter().map(|text| data.reword(text, 0)));
            (name.clone(), Report::of(report).key("conclusions", conclusions).dated(data, 0))
        });
        let whole = Report::list("results", "column", results.collect());
        session.show(joint.iter().fold(whole, Report::text).key("joint", &joint))
    }
}
