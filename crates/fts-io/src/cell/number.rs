//! Numbers as spreadsheets and web sites write them.

use crate::Decimal;

const CURRENCIES: [&str; 28] = [
    "US$", "R$", "A$", "C$", "HK$", "$", "€", "£", "¥", "￥", "₹", "₩", "₽", "₺", "USD", "EUR",
    "GBP", "JPY", "CHF", "CNY", "CAD", "AUD", "SEK", "PLN", "CZK", "Kč", "zł", "kr",
];
const MULTIPLIERS: [(&str, &str); 6] =
    [("K", "e3"), ("k", "e3"), ("M", "e6"), ("B", "e9"), ("bn", "e9"), ("T", "e12")];

/// What a field is worth under each decimal mark. At least one reading exists.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Readings {
    pub(crate) point: Option<f64>,
    pub(crate) comma: Option<f64>,
    /// Whether a mark such as `e` or `*` followed the number.
    pub(crate) is_marked: bool,
}

impl Readings {
    pub(crate) fn under(self, decimal: Decimal) -> Option<f64> {
        if decimal == Decimal::Point { self.point } else { self.comma }
    }

    /// The only mark that reads it.
    pub(crate) fn evidence(self) -> Option<Decimal> {
        match (self.point, self.comma) {
            (Some(_), None) => Some(Decimal::Point),
            (None, Some(_)) => Some(Decimal::Comma),
            _ => None,
        }
    }
}

/// A number as Rust writes one, which is by far the commonest case.
pub(crate) fn plain(text: &str) -> Option<f64> {
    text.parse().ok().filter(|value: &f64| value.is_finite())
}

pub(crate) fn parse(text: &str) -> Option<Readings> {
    if text.len() > 400 {
        return None;
    }
    let marked = || Some(Readings { is_marked: true, ..bare(super::unmarked(text)?)? });
    bare(text).or_else(marked)
}

fn bare(text: &str) -> Option<Readings> {
    let readings = |point, comma| Readings { point, comma, is_marked: false };
    if text.bytes().all(|byte| byte.is_ascii_digit()) {
        return plain(text).map(|value| readings(Some(value), Some(value)));
    }
    let (negative, digits, suffix) = undecorated(text)?;
    let read = |mark: char, separator: char| {
        let (mantissa, exponent) =
            digits.split_once(['e', 'E', 'd', 'D']).map_or((digits, None), |(a, b)| (a, Some(b)));
        let (whole, fraction) = mantissa.split_once(mark).unwrap_or((mantissa, ""));
        let is_separator =
            |c: char| c == separator || " '\u{a0}\u{2009}\u{202f}\u{2019}".contains(c);
        let is_grouped = whole.contains(is_separator);
        if !fraction.bytes().all(|byte| byte.is_ascii_digit())
            || is_grouped && (exponent.is_some() || !has_groups(whole, is_separator))
        {
            return None;
        }
        let mut clean = String::with_capacity(digits.len() + 4);
        clean.extend(whole.chars().filter(|&c| !is_separator(c)));
        clean.extend([".", fraction, exponent.map_or("", |_| "e"), exponent.unwrap_or(""), suffix]);
        plain(&clean).map(|value| if negative { -value } else { value })
    };
    let readings = readings(read('.', ','), read(',', '.'));
    readings.point.or(readings.comma).map(|_| readings)
}

/// Groups of three digits, or of two before the last as in India, after a first that is not zero.
fn has_groups(whole: &str, is_separator: impl Fn(char) -> bool + Copy) -> bool {
    let mut lengths = whole.split(is_separator).map(str::len);
    let (first, last) = (lengths.next(), whole.rsplit(is_separator).next().map(str::len));
    let two_apart = whole.contains(',');
    matches!((first, last), (Some(1..=3), Some(3)))
        && !whole.starts_with('0')
        && lengths.all(|len| len == 3 || len == 2 && two_apart)
}

/// Whether it is negative, its digits and marks, and the exponent of any multiplier.
fn undecorated(mut text: &str) -> Option<(bool, &str, &'static str)> {
    let (mut signs, mut negative, mut suffix) = (0, false, "");
    let is_digits = |c: char| c.is_ascii_digit() || c == '.' || c == ',';
    while !(text.starts_with(is_digits) && text.ends_with(is_digits)) {
        let at_either_end =
            |word: &str| text.strip_prefix(word).or_else(|| text.strip_suffix(word));
        let bracketed = text.strip_prefix('(').and_then(|inner| inner.strip_suffix(')'));
        text = if let Some(rest) =
            bracketed.or_else(|| ["-", "\u{2212}", "\u{2013}"].into_iter().find_map(at_either_end))
        {
            (signs, negative) = (signs + 1, true);
            rest
        } else if let Some(rest) = text.strip_prefix('+') {
            signs += 1;
            rest
        } else if let Some(rest) =
            text.strip_suffix('%').or_else(|| CURRENCIES.into_iter().find_map(at_either_end))
        {
            rest
        } else {
            let (rest, exponent) = MULTIPLIERS
                .into_iter()
                .find_map(|(letter, exponent)| Some((text.strip_suffix(letter)?, exponent)))
                .filter(|_| suffix.is_empty())?;
            suffix = exponent;
            rest
        }
        .trim();
    }
    (signs <= 1).then_some((negative, text, suffix))
}
