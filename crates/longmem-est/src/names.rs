//! The names of the choices.

use crate::{
    Alternative, ArfimaInterval, Bandwidth, Criterion, Deterministic, IntervalMethod, LagChoice,
    Likelihood, Mean, Missing, Presample, SeriesKind, Taper,
};
use fts_core::names;

names!(Taper { "none" => None, "bartlett" => Bartlett, "cosine" => Cosine, "kolmogorov" => Kolmogorov, "hurvich-chen" => HurvichChen });
names!(SeriesKind { "increments" => Increments, "path" => Path });
names!(Deterministic { "none" => None, "constant" => Constant, "trend" => Trend });
names!(Criterion { "aic" => Aic, "bic" => Bic });
names!(Likelihood { "exact" => Exact, "conditional" => Conditional, "student-t" => StudentT, "whittle" => Whittle, "whittle-ratio" => WhittleRatio, "restricted" => Restricted });
names!(ArfimaInterval { "profile" => Profile, "asymptotic" => Asymptotic });
names!(Missing { "error" => Error, "keep" => Keep });
names!(LagChoice { "aic" => Aic, "bic" => Bic } or "a count" by |text| text.parse().ok().map(LagChoice::Fixed));
names!(Mean { "estimate" => Estimate, "sample" => Sample, "first" => First, "first-dropped" => FirstDropped }
    or "a number" by |text| text.parse().ok().map(Mean::Known));
names!(Presample { "none" => None, "0" => None, "standard-deviation" => StandardDeviation }
    or "a count" by |text| text.parse().ok().map(Presample::Components));
names!(IntervalMethod { "calibrated" => Calibrated, "asymptotic" => Asymptotic });
names!(Alternative { "two-sided" => TwoSided, "less" => Less, "greater" => Greater });
names!(Bandwidth { "auto" => Auto } or "a count of frequencies, a power of n below 1" by |text| {
    let number = text.parse::<f64>().ok().filter(|&number| number > 0.0)?;
    if number < 1.0 { Some(Bandwidth::Power(number)) } else { (number.fract() == 0.0).then_some(Bandwidth::Count(number as usize)) }
});
