//! The words that head a column of times.

pub(crate) use crate::cell::date::QUARTERS;

pub(crate) const DATES: [&str; 14] = [
    "date",
    "dates",
    "datum",
    "data",
    "fecha",
    "datetime",
    "observation_date",
    "time_period",
    "yyyymmdd",
    "yyyymm",
    "дата",
    "日付",
    "日期",
    "caldt",
];
pub(crate) const YEARS: [&str; 11] =
    ["year", "yr", "yyyy", "jahr", "année", "annee", "año", "ano", "anno", "rok", "год"];
pub(crate) const MONTHS: [&str; 8] = ["month", "mon", "mo", "mm", "monat", "mois", "mes", "mese"];
pub(crate) const DAYS: [&str; 6] = ["day", "dd", "dy", "tag", "jour", "dia"];
pub(crate) const HOURS: [&str; 3] = ["hour", "hr", "hh"];
pub(crate) const TIMES: [&str; 5] = ["time", "t", "timestamp", "zeit", "week"];
/// Headings that name a time only if the column rises or falls in equal steps.
pub(crate) const COUNTERS: [&str; 9] =
    ["", "index", "obs", "period", "step", "n", "i", "id", "rownames"];

pub(crate) fn is_among(name: &str, words: &[&str]) -> bool {
    words.contains(&name.trim_matches(['<', '>']).to_lowercase().as_str())
}

pub(crate) fn is_time_name(name: &str) -> bool {
    [&DATES[..], &YEARS, &MONTHS, &QUARTERS, &DAYS, &TIMES]
        .iter()
        .any(|words| is_among(name, words))
}

/// Whether a name has one of `words` among its own, as `open_time` and `tradeDate` have. Short words
/// do not count, since `mm` is also a unit.
pub(crate) fn holds(name: &str, words: &[&str]) -> bool {
    let mut spaced = String::new();
    for (before, letter) in " ".chars().chain(name.chars()).zip(name.chars()) {
        spaced.extend((before.is_lowercase() && letter.is_uppercase()).then_some(' '));
        spaced.extend(letter.to_lowercase());
    }
    let mut own = spaced.split(|c: char| !c.is_alphabetic());
    own.any(|word| word.len() > 3 && word != "data" && words.contains(&word))
}

pub(crate) fn holds_a_time_word(name: &str) -> bool {
    let periods = ["period", "periode", "période", "periodo", "período", "zeitraum", "epoch"];
    [&DATES[..], &YEARS, &MONTHS, &QUARTERS, &DAYS, &TIMES, &periods]
        .iter()
        .any(|words| holds(name, words))
        || ["date", "datum"].iter().any(|end| name.len() < 12 && name.to_lowercase().ends_with(end))
}
