//! Numbers in printed summaries.

/// Four decimals, or four digits and an exponent where those would be too few or too many.
pub fn number(value: f64) -> String {
    match value.abs() {
        0.0 | 1e-3..1e6 => format!("{value:.4}"),
        _ => format!("{value:.3e}"),
    }
}

/// A number to this many decimals, or a dash.
pub fn or_dash(value: Option<f64>, decimals: usize) -> String {
    value.map_or("-".into(), |value| format!("{value:.decimals$}"))
}

/// A p-value to four decimals, or the words that say it is smaller.
pub fn p_value(value: f64) -> String {
    if value < 1e-4 { "below 0.0001".into() } else { format!("{value:.4}") }
}
