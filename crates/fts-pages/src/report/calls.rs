//! The command, or the Python call, that reproduces a part of the page.

/// How the reader made the report.
#[derive(Debug, Clone)]
pub enum Caller {
    /// With these words for the file and how to read it. If they choose no column, `-c` is added.
    Program {
        /// The words.
        reading: Vec<String>,
        /// Whether they choose the columns.
        has_columns: bool,
    },
    /// From Python, with what was done about `missing` values.
    Python {
        /// Each series' name, and the expression that gives it.
        series: Vec<(String, String)>,
        /// The expression for all of them.
        together: String,
        /// The value of that keyword, if any row lacks a value.
        missing: Option<String>,
    },
}

/// A flag and its value.
pub(super) type Flag = (&'static str, String);

/// A word as a POSIX shell must be given it.
fn quoted(word: &str) -> String {
    match !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || "-_./=,:+".contains(c)) {
        true => word.into(),
        false => format!("'{}'", word.replace('\'', r"'\''")),
    }
}

impl Caller {
    pub(super) fn call(&self, command: &str, columns: &[&str], flags: &[Flag]) -> String {
        match self {
            Self::Program { reading, has_columns } => {
                let columns = columns
                    .iter()
                    .filter(|_| !has_columns)
                    .flat_map(|&name| ["-c".into(), quoted(name)]);
                let flags = flags.iter().map(|(flag, value)| format!("--{flag} {value}"));
                let words = reading.iter().map(|word| quoted(word)).chain(columns).chain(flags);
                format!("fts {command} {}", Vec::from_iter(words).join(" "))
            }
            Self::Python { series, together, missing } => {
                let function = match command {
                    "test rank" => "cointegration_rank".into(),
                    "fcvar fit" => "fcvar".into(),
                    _ => command.trim_start_matches("test ").replace([' ', '-'], "_"),
                };
                let data =
                    series.iter().find(|(name, _)| columns == [name]).map_or(together, |it| &it.1);
                let (methods, keywords): (Vec<&Flag>, _) =
                    flags.iter().partition(|flag| ["forecast", "backtest"].contains(&flag.0));
                // A seasonal ARFIMA skips its gaps.
                let skips = command == "arfima" && flags.iter().any(|flag| flag.0 == "season");
                let missing = missing.iter().map(|value| {
                    (
                        "missing",
                        if skips && value == "drop" { "keep".into() } else { value.clone() },
                    )
                });
                let keywords = keywords.into_iter().cloned().chain(missing).map(|(name, value)| {
                    match value.parse::<f64>() {
                        Ok(_) => format!(", {name}={value}"),
                        Err(_) => format!(", {name}={value:?}"),
                    }
                });
                let call = format!("fracts.{function}({data}{})", String::from_iter(keywords));
                match methods[..] {
                    [(_, ahead), (_, origins)] => format!(
                        "fit = {call}\nfit.forecast({ahead}), fit.backtest({origins}, {ahead})"
                    ),
                    [(_, ahead)] => format!("{call}.forecast({ahead})"),
                    _ => call,
                }
            }
        }
    }

    /// The test of a trend, whose flag takes no value.
    pub(super) fn trend_test(&self, column: &str, flags: &[Flag]) -> String {
        let call = self.call("mean", &[column], flags);
        match self {
            Self::Program { .. } => format!("{call} --trend"),
            Self::Python { .. } => format!("{}, trend=True)", &call[..call.len() - 1]),
        }
    }
}
