//! The range of an axis, its round tick values and their labels.

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};
use std::ops::Range;

/// Roughly how many ticks an axis gets.
const TICKS: f64 = 6.0;

/// Values on a logarithmic axis are given as their common logarithms.
#[derive(Debug, Clone)]
pub(crate) struct Axis {
    pub(crate) low: f64,
    pub(crate) high: f64,
    step: f64,
    log: bool,
}

impl Axis {
    /// The axis that holds `values`, with `margin` of its length to spare at each end.
    pub(crate) fn around(
        values: impl Iterator<Item = f64>,
        margin: f64,
        log: bool,
    ) -> Option<Self> {
        let (mut low, mut high, mut finite) = (f64::INFINITY, f64::NEG_INFINITY, true);
        for value in values {
            (low, high, finite) = (low.min(value), high.max(value), finite && value.is_finite());
        }
        let size = low.abs().max(high.abs());
        let flat = high - low <= 1e-12 * size + f64::MIN_POSITIVE;
        let spare =
            if flat { (0.1 * size).max(f64::from(size < 1e-290)) } else { margin * (high - low) };
        let (low, high) = (low - spare, high + spare);
        let rough = (high - low) / TICKS;
        let decade = 10.0_f64.powf(rough.log10().floor());
        let step = decade
            * [1.0, 2.0, 5.0].into_iter().find(|k| k * decade >= 0.7 * rough).unwrap_or(10.0);
        let step = if log && high - low > 1.5 { step.max(1.0) } else { step };
        (finite && rough > 0.0 && step.is_finite()).then_some(Self { low, high, step, log })
    }

    fn ticks(&self) -> Vec<f64> {
        let (first, last) =
            ((self.low / self.step - 1e-9).ceil(), (self.high / self.step + 1e-9).floor());
        (first as i64..=last as i64).map(|k| k as f64 * self.step).collect()
    }

    fn label(&self, value: f64) -> String {
        let (value, resolution) = if self.log {
            let value = 10.0_f64.powf(value);
            (value, if self.step < 1.0 { value * self.step } else { value })
        } else {
            (value, self.step)
        };
        let last_digit = (resolution.log10() + 1e-9).floor();
        if value == 0.0 || (last_digit >= -4.0 && value.abs() < 1e6) {
            let decimals = if last_digit < -4.0 { 0 } else { -last_digit as usize };
            return format!("{value:.decimals$}");
        }
        let decimals = ((value.abs().log10() + 1e-9).floor() - last_digit) as usize;
        format!("{value:.decimals$e}")
    }
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (from, to): (i32, i32)) -> i32 {
        from + ((value - self.low) / (self.high - self.low) * f64::from(to - from)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if hint.weight().allow_light_points() { Vec::new() } else { self.ticks() }
    }

    fn range(&self) -> Range<f64> {
        self.low..self.high
    }
}

impl ValueFormatter<f64> for Axis {
    fn format_ext(&self, value: &f64) -> String {
        self.label(*value)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_are_round_and_labelled_briefly() {
        let labels = |low: f64, high: f64, log: bool| {
            let axis = Axis::around([low, high].into_iter(), 0.0, log).unwrap();
            axis.ticks().into_iter().map(|tick| axis.label(tick)).collect::<Vec<_>>().join(" ")
        };
        assert_eq!(labels(-0.45, 0.45, false), "-0.4 -0.2 0.0 0.2 0.4");
        assert_eq!(labels(2003.0, 2013.0, false), "2004 2006 2008 2010 2012");
        assert_eq!(labels(-6.0, -2.0, true), "1e-6 1e-5 0.0001 0.001 0.01");
    }
}
