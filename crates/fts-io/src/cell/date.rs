//! Dates, months, quarters and times of day.

use crate::DateOrder;

pub(crate) const SECOND: i64 = 1_000_000;
/// The months in English, German, French, Spanish, Italian, Portuguese and Dutch.
const MONTHS: [&[&str]; 12] = [
    &["january", "januar", "januari", "jän", "janvier", "enero", "gennaio", "janeiro"],
    &["february", "februari", "février", "fevrier", "febrero", "febbraio", "fevereiro"],
    &["march", "märz", "mrz", "mars", "marzo", "março", "maart", "mrt"],
    &["april", "avril", "abril", "aprile"],
    &["mayo", "maio", "maggio", "mei"],
    &["june", "junio", "juin", "giugno", "junho"],
    &["july", "julio", "juillet", "luglio", "julho"],
    &["augustus", "août", "aout", "agosto"],
    &["september", "septembre", "septiembre", "settembre", "setembro"],
    &["october", "oktober", "octobre", "octubre", "ottobre", "outubro"],
    &["november", "novembre", "noviembre", "novembro"],
    &["december", "dezember", "décembre", "diciembre", "dicembre", "dezembro"],
];
pub(crate) const QUARTERS: [&str; 6] =
    ["quarter", "qtr", "quartal", "trimestre", "trim", "kwartaal"];
const IGNORED: [&str; 20] = [
    "monday",
    "tuesday",
    "wednesday",
    "thursday",
    "friday",
    "saturday",
    "sunday",
    "st",
    "nd",
    "rd",
    "th",
    "of",
    "de",
    "t",
    "年",
    "月",
    "日",
    "년",
    "월",
    "일",
];

/// The finest unit that a time is written in.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Resolution {
    /// Not a calendar time.
    Number,
    Year,
    Quarter,
    Month,
    Day,
    Second,
}

/// A field read as a time. The calendar is checked later, once the order of day and month is known.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Stamp {
    pub(crate) year: i64,
    pub(crate) month: i64,
    pub(crate) day: i64,
    /// Microseconds since midnight, and minutes ahead of UTC.
    pub(crate) clock: (i64, Option<i16>),
    pub(crate) resolution: Resolution,
    pub(crate) doubt: Doubt,
    pub(crate) is_short_year: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Doubt {
    None,
    /// Read with the month first, but it may be the day.
    DayOrMonth,
    /// Read as a month, but it may be a quarter, as in `1957:01` or `1957-1`.
    MonthOrQuarter,
}

impl Stamp {
    pub(crate) fn new(year: i64, month: i64, day: i64, resolution: Resolution) -> Self {
        Self {
            year,
            month,
            day,
            clock: (0, None),
            resolution,
            doubt: Doubt::None,
            is_short_year: false,
        }
    }
}

pub(crate) fn month_named(word: &str) -> Option<i64> {
    let word = word.trim_end_matches('.').to_lowercase();
    let is_it = |names: &&[&str]| {
        word.chars().count() >= 3 && names.iter().any(|name| name.starts_with(&word))
    };
    MONTHS.iter().position(is_it).map(|index| index as i64 + 1)
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Token {
    /// A number, and its count of digits.
    Digits(i64, usize),
    Month(i64),
    /// `Q`, `M`, `W`, `Y`, or `H` for a half-year.
    Unit(u8),
}

/// The value of some digits at a fixed place. The usual spellings of ISO 8601 are read so, for speed.
fn fixed<const N: usize>(digits: [u8; N]) -> Option<i64> {
    let next =
        |sum: i64, digit: u8| digit.is_ascii_digit().then(|| 10 * sum + i64::from(digit - b'0'));
    digits.into_iter().try_fold(0, next)
}

/// Up to three tokens, and their count.
fn tokens(text: &str) -> Option<([Token; 3], usize)> {
    if let &([a, b, c, d, b'-', e, f, b'-', g, h]
    | [a, b, c, d, b'-', e, f, b'-', g, h, b' ' | b'T']) = text.as_bytes()
        && let (Some(year), Some(month), Some(day)) =
            (fixed([a, b, c, d]), fixed([e, f]), fixed([g, h]))
    {
        return Some(([Token::Digits(year, 4), Token::Digits(month, 2), Token::Digits(day, 2)], 3));
    }
    let (mut found, mut count, mut rest) = ([Token::Unit(0); 3], 0, text);
    while let Some(first) = rest.chars().next() {
        let len = match first {
            '0'..='9' => rest.bytes().take_while(u8::is_ascii_digit).count(),
            '-' | '/' | '.' | ',' | ' ' | ':' | '_' | '\'' => 1,
            _ if first.is_whitespace() => first.len_utf8(),
            _ => rest.find(|c: char| !c.is_alphabetic()).unwrap_or(rest.len()),
        };
        let (word, after) = rest.split_at(len);
        rest = after;
        let token = match word.as_bytes() {
            [] => return None,
            [b'0'..=b'9', ..] => Token::Digits(word.parse().ok()?, len),
            _ if !first.is_alphabetic() => continue,
            // In French, Spanish and Italian a quarter is a T, which also starts a time of day.
            [b'T' | b't'] if count < 3 && rest.contains(|c: char| c.is_ascii_digit()) => {
                Token::Unit(b'Q')
            }
            [b'S' | b's'] => Token::Unit(b'H'),
            _ if QUARTERS.iter().any(|name| name.eq_ignore_ascii_case(word)) => Token::Unit(b'Q'),
            [unit] if b"QMWYH".contains(&unit.to_ascii_uppercase()) => {
                Token::Unit(unit.to_ascii_uppercase())
            }
            _ => match month_named(word) {
                Some(month) => Token::Month(month),
                None if IGNORED.iter().any(|name| {
                    name.eq_ignore_ascii_case(word)
                        || len >= 3
                            && name.get(..len).is_some_and(|start| start.eq_ignore_ascii_case(word))
                }) =>
                {
                    continue;
                }
                None => return None,
            },
        };
        *found.get_mut(count)? = token;
        count += 1;
    }
    Some((found, count))
}

/// A time of day, with any fraction, `AM` or `PM`, and zone.
pub(crate) fn clock(text: &str) -> Option<(i64, Option<i16>)> {
    if let &[a, b, b':', c, d, b':', e, f] = text.as_bytes()
        && let (Some(hour @ ..=24), Some(minute @ ..=59), Some(second @ ..=60)) =
            (fixed([a, b]), fixed([c, d]), fixed([e, f]))
    {
        return Some((((hour * 60 + minute) * 60 + second) * SECOND, None));
    }
    let (digits, rest) = text.split_at(
        text.bytes().take_while(|byte| byte.is_ascii_digit() || b":.,".contains(byte)).count(),
    );
    let (whole, fraction) = digits.split_once(['.', ',']).unwrap_or((digits, ""));
    let mut parts =
        whole.split(':').map(|part| part.parse::<i64>().ok().filter(|_| part.len() <= 2));
    let (mut hour, minute, second) =
        (parts.next()??, parts.next()??, parts.next().unwrap_or(Some(0))?);
    if parts.next().is_some()
        || hour > 24
        || minute > 59
        || second > 60
        || !fraction.bytes().all(|byte| byte.is_ascii_digit())
    {
        return None;
    }
    let micros = fraction
        .bytes()
        .chain(std::iter::repeat(b'0'))
        .take(6)
        .fold(0, |sum, digit| 10 * sum + i64::from(digit - b'0'));
    let mut zone = rest.trim_start();
    if let Some(half) = ["am", "pm"]
        .iter()
        .position(|half| zone.get(..2).is_some_and(|start| start.eq_ignore_ascii_case(half)))
    {
        (hour, zone) = (hour % 12 + 12 * half as i64, zone[2..].trim_start());
    }
    let offset = zone.trim_start_matches(|c: char| c.is_ascii_uppercase());
    let offset = match offset.as_bytes() {
        // A zone given by name alone is taken to be the same throughout.
        [] if zone.len() <= 4 => None,
        [sign @ (b'+' | b'-'), rest @ ..] if rest.len() <= 5 => {
            let number: i16 = offset[1..]
                .replace(':', "")
                .parse()
                .ok()
                .filter(|number| (0..=1400).contains(number))?;
            let minutes =
                if rest.len() <= 2 { 60 * number } else { number / 100 * 60 + number % 100 };
            Some(if *sign == b'+' { minutes } else { -minutes })
        }
        _ => return None,
    };
    Some((((hour * 60 + minute) * 60 + second) * SECOND + micros, offset))
}

/// Any spelling but a bare number.
pub(crate) fn parse(text: &str, order: Option<DateOrder>) -> Option<Stamp> {
    use Token::{Digits, Month, Unit};
    let bytes = text.as_bytes();
    // A time of day begins one or two digits before its colon.
    let hour = memchr::memchr(b':', bytes).map(|colon| {
        colon - bytes[..colon].iter().rev().take_while(|byte| byte.is_ascii_digit()).count()
    });
    let timed = hour.filter(|&at| at > 0).and_then(|at| Some((&text[..at], clock(&text[at..])?)));
    let (date, clock) = timed.unwrap_or((text, (0, None)));
    let (found, count) = tokens(Some(date).filter(|date| date.len() < 60)?)?;

    let day = |(year, digits): (i64, usize), month, day| Stamp {
        is_short_year: digits == 2,
        ..Stamp::new(year, month, day, Resolution::Day)
    };
    let period = |year, month, resolution| Stamp { resolution, ..day(year, month, 1) };
    let stamp = match found[..count] {
        [Digits(y, n @ (3 | 4)), Digits(m, 1 | 2), Digits(d, 1 | 2)]
        | [Digits(y, n @ 4), Month(m), Digits(d, 1 | 2)] => day((y, n), m, d),
        [Digits(y, 2), Digits(m, 1 | 2), Digits(d, 1 | 2)] if order == Some(DateOrder::Ymd) => {
            day((y, 2), m, d)
        }
        [Digits(d, 1 | 2), Month(m), Digits(y, n @ (2 | 4))]
        | [Month(m), Digits(d, 1 | 2), Digits(y, n @ (2 | 4))] => day((y, n), m, d),
        [Digits(a, 1 | 2), Digits(b, 1 | 2), Digits(y, n @ (2 | 4))]
            if !date.contains(':') && (n == 4 || !date.trim().contains([' ', ','])) =>
        {
            match order {
                Some(DateOrder::Dmy) => day((y, n), b, a),
                Some(DateOrder::Mdy) => day((y, n), a, b),
                _ => Stamp { doubt: Doubt::DayOrMonth, ..day((y, n), a, b) },
            }
        }
        [Digits(packed, 8)] if timed.is_some() => {
            day((packed / 10_000, 4), packed / 100 % 100, packed % 100)
        }
        [Digits(y, n @ (2 | 4)), Unit(b'Q'), Digits(q @ 1..=4, 1)]
        | [Digits(y, n @ 4), Unit(b'Q'), Digits(q @ 1..=4, _)]
        | [Unit(b'Q'), Digits(q @ 1..=4, _), Digits(y, n @ (2 | 4))]
        | [Digits(y, n @ 4), Digits(q @ 1..=4, 1), Unit(b'Q')]
        | [Digits(q @ 1..=4, 1), Unit(b'Q'), Digits(y, n @ (2 | 4))] => {
            period((y, n), 3 * q - 2, Resolution::Quarter)
        }
        [Digits(y, 4), Unit(b'H'), Digits(half @ 1..=2, _)]
        | [Unit(b'H'), Digits(half @ 1..=2, _), Digits(y, 4)] => {
            period((y, 4), 6 * half - 5, Resolution::Month)
        }
        [Digits(y, 4), Unit(b'W'), Digits(week, 1 | 2)] => {
            let monday =
                jiff::civil::ISOWeekDate::new(y as i16, week as i8, jiff::civil::Weekday::Monday)
                    .ok()?
                    .date();
            day((monday.year().into(), 4), monday.month().into(), monday.day().into())
        }
        [Digits(y, 4), Unit(b'Y')] => period((y, 4), 1, Resolution::Year),
        [Digits(y, n @ 4), Unit(b'M'), Digits(m, 1 | 2)]
        | [Digits(y, n @ 4), Month(m)]
        | [Month(m), Digits(y, n @ (2 | 4))] => period((y, n), m, Resolution::Month),
        [Digits(y, 4), Digits(m, 1 | 2)] | [Digits(m, 1 | 2), Digits(y, 4)]
            if date.contains(['-', '/', ':', '_']) && date.len() <= 7 =>
        {
            let may_be_quarter = date.contains(':') || date.len() == 6;
            let doubt = if may_be_quarter { Doubt::MonthOrQuarter } else { Doubt::None };
            Stamp { doubt, ..period((y, 4), m, Resolution::Month) }
        }
        _ => return None,
    };
    let months = if stamp.doubt == Doubt::DayOrMonth { 31 } else { 12 };
    ((1..=months).contains(&stamp.month) && (1..=31).contains(&stamp.day))
        .then_some(Stamp { clock, ..stamp })
}
