use super::model::Base;
use super::{Resampling, named, with_names};
use crate::input::Input;
use crate::report::{Report, aligned, row};
use crate::session::Session;
use anyhow::Result;
use fcvar::Bootstrap;

fn pair(text: &str) -> Result<[usize; 2], &'static str> {
    let ranks = text
        .split_once(',')
        .and_then(|(low, high)| Some([low.trim().parse().ok()?, high.trim().parse().ok()?]));
    ranks.filter(|[low, high]| low < high).ok_or("it must be two rising ranks, such as 0,1")
}

/// Test each cointegration rank against full rank
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Example:\n  fts fcvar rank data/sp500.csv -c high -c low --log --lags auto"
)]
pub(crate) struct Options {
    #[command(flatten)]
    base: Base,
    #[command(flatten)]
    resampling: Resampling,
    /// Bootstrap only the test of the first of these ranks against the second
    #[arg(long, value_name = "R1,R2", requires = "bootstrap", value_parser = pair)]
    ranks: Option<[usize; 2]>,
    #[command(flatten)]
    input: Input,
}

/// This command line as a shell would take it.
fn command_line() -> String {
    let quoted =
        |word: String| match word.chars().all(|c| c.is_alphanumeric() || "-_./,=+:".contains(c)) {
            true => word,
            false => format!("'{}'", word.replace('\'', "'\\''")),
        };
    let words = std::env::args_os().skip(1).map(|word| quoted(word.to_string_lossy().into_owned()));
    Vec::from_iter(["fts".to_owned()].into_iter().chain(words)).join(" ")
}

impl Options {
    pub(super) fn run(self, session: &mut Session) -> Result<()> {
        let (settings, data) = (self.base.settings()?, self.input.together(session)?);
        let x = data.matrix(0);
        let mut table = settings.rank_tests(x.view()).map_err(named(&data))?;
        let Some(samples) = self.resampling.bootstrap else {
            let mut report = Report::of(&table);
            if table.rank(0.05).is_none() {
                report =
                    report.text(format!("For a rank, run\n  {} --bootstrap 199", command_line()));
            }
            return session.show(with_names(report, &data));
        };

        let monte_carlo = session.monte_carlo(samples, self.resampling.seed);
        let tests: Vec<([usize; 2], Bootstrap)> = if let Some([rank, against]) = self.ranks {
            let settings = table.rows()[0].fit().settings().clone().rank(rank);
            vec![(
                [rank, against],
                Bootstrap::rank_against(&settings, against, x.view(), &monte_carlo)?,
            )]
        } else {
            table = table.with_bootstrap(&monte_carlo)?;
            (0..).map(|rank| [rank, x.ncols()]).zip(table.bootstrap().to_vec()).collect()
        };
        let line = |([rank, against], test): &([usize; 2], Bootstrap)| {
            let (statistic, p_value) =
                (format!("{:.3}", test.statistic()), format!("{:.4}", test.p_value()));
            vec![
                rank.to_string(),
                against.to_string(),
                statistic,
                p_value,
                test.failures().to_string(),
            ]
        };
        let lines = aligned(
            [row(["rank", "against", "LR", "p-value", "failed"])]
                .into_iter()
                .chain(tests.iter().map(line)),
        );
        let report = Report::of(&table)
            .text(format!(
                "Wild bootstrap: {samples} samples of seed {}\n{lines}",
                monte_carlo.seed()
            ))
            .key("bootstrap", Vec::from_iter(tests.iter().map(|(_, test)| test)));
        session.show(with_names(report, &data))
    }
}
