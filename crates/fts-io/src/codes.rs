//! Numbers that stand for a missing value, such as -99.9.
//!
//! The rule has no published source. It was checked on the columns of public files whose codes are
//! documented.

use crate::Column;
use crate::error::{counted, quoted};
use crate::warnings::Warnings;

/// Codes so common that they deserve a word even among values of their size.
const COMMON: [f64; 7] = [-999.0, -9999.0, -99999.0, -99.99, -999.9, -999.99, -9999.9];

/// Whether a number is written as codes are: all nines, the least 16-bit integer, or a huge fill value.
fn looks_like_a_code(value: f64) -> bool {
    let digits = |text: String| {
        let mantissa = text.split('e').next().unwrap_or_default();
        Vec::from_iter(mantissa.bytes().filter(u8::is_ascii_digit))
    };
    let (size, single) = (value.abs(), value as f32);
    if size >= 1e20 {
        // A fill value is round, or is one of single precision, such as NetCDF's.
        return digits(format!("{value:e}")).len() <= 6 && size < 1e40
            || f64::from(single) == value
            || single.abs() == f32::MAX;
    }
    // This spares most numbers the cost of being written out.
    let leading = size / 10_f64.powi(size.log10() as i32);
    value == -32768.0
        || size >= 9.0 && leading > 9.89 && {
            let digits = digits(format!("{single:e}"));
            digits.iter().all(|&digit| digit == b'9')
                && digits.len() >= if value < 0.0 { 2 } else { 3 }
        }
}

fn extremes(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| {
        (if value < low { value } else { low }, if value > high { value } else { high })
    })
}

/// Whether a column that is otherwise never negative, and has over ten values, repeats `code`.
fn is_lone_negative(values: &[f64], code: f64) -> bool {
    let mut distinct = Vec::new();
    for &value in values.iter().filter(|&&value| value >= 0.0) {
        if distinct.len() <= 10 && !distinct.contains(&value) {
            distinct.push(value);
        }
    }
    let mut negatives = values.iter().filter(|&&value| value < 0.0);
    distinct.len() > 10 && negatives.clone().nth(1).is_some() && negatives.all(|&it| it == code)
}

/// The codes that lie further from the other values than their range, or alone are negative.
fn find(values: &[f64]) -> Vec<f64> {
    let (least, most) = extremes(values.iter().copied());
    let lone = ([-1.0, -9.0].contains(&least) && is_lone_negative(values, least)).then_some(least);
    if !least.is_finite() || !looks_like_a_code(least) && !looks_like_a_code(most) {
        return Vec::from_iter(lone);
    }
    let mut suspects = Vec::from_iter(lone);
    for &value in values {
        if suspects.len() < 16 && !suspects.contains(&value) && looks_like_a_code(value) {
            suspects.push(value);
        }
    }
    let (low, high) = extremes(values.iter().copied().filter(|value| !suspects.contains(value)));
    let is_far = |code: f64| (low - code).max(code - high) > high - low || code < 0.0 && low >= 0.0;
    suspects.retain(|&code| low <= high && is_far(code));
    suspects
}

fn written(code: f64) -> String {
    if code.abs() < 1e20 { code.to_string() } else { format!("{code:e}") }
}

/// Puts NaN in place of the codes of a column.
pub(crate) fn take_as_missing(Column { name, values }: &mut Column, warnings: &mut Warnings) {
    let name = quoted(name);
    for code in find(values) {
        let held = values.iter_mut().filter(|value| **value == code);
        let (count, code) =
            (counted(held.map(|value| *value = f64::NAN).count(), "time"), written(code));
        warnings.warn("missing-value-code", format!(
            "the column {name} holds {code} {count}, far from its other values, and that was taken as missing; --na={code} says so with no warning, and --keep-codes keeps it"
        ));
    }
    // Among many other values that low, these are data.
    let (common, others): (Vec<f64>, Vec<f64>) = values
        .iter()
        .filter(|&&value| value < -90.0)
        .take(5000)
        .partition(|value| COMMON.contains(value));
    if common.len() > others.len().max(1) {
        let count = counted(values.iter().filter(|&&value| value == common[0]).count(), "time");
        warnings.warn("missing-value-code", format!(
            "the column {name} holds {0} {count}; if that means missing, add --na={0}, and if not, --keep-codes",
            common[0]
        ));
    }
}
