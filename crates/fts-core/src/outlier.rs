//! Finds a value that dwarfs the other changes of a series.
//!
//! The rule has no published source, and was checked by simulation. A value's score is the sum of
//! the squared first differences on its two sides.

use crate::{moments, simd};

/// An outlier's score is over this share of the sum of all squared differences.
const SHARE: f64 = 0.25;
/// An outlier's score is over this many times the mean of the other squared differences.
const RATIO: f64 = 100.0;
/// A value whose smaller squared difference is under this share of the larger lies beside a jump.
const ONE_SIDED: f64 = 0.1;

/// The position of the outlier, or of the first value after a jump.
pub(crate) fn find(x: &[f64]) -> Option<usize> {
    let n = x.len();
    if n < 10 {
        return None;
    }
    let shrink = moments::binary_scale(x).recip();
    let step = |t: usize| x[t] * shrink - x[t - 1] * shrink;
    // Most series are cleared by a vectorised pass, since a score is at most twice the largest square.
    let (mut steps, mut total, mut largest) = ([0.0; 512], 0.0, 0.0_f64);
    for (before, after) in x[..n - 1].chunks(512).zip(x[1..].chunks(512)) {
        let (steps, pairs) = (&mut steps[..before.len()], before.iter().zip(after));
        steps.iter_mut().zip(pairs).for_each(|(step, (a, b))| *step = b * shrink - a * shrink);
        (total, largest) = (total + simd::dot(steps, steps), largest.max(moments::largest(steps)));
    }
    if 2.0 * largest * largest <= SHARE * total {
        return None;
    }
    let sides = |t: usize| (step(t).powi(2), step(t + 1).powi(2));
    let score = |t: usize| sides(t).0 + sides(t).1;
    let at = (2..n - 1).fold(1, |best, t| if score(t) > score(best) { t } else { best });
    let others = (total - score(at)) / (n - 3) as f64;
    (score(at) > SHARE * total && score(at) > RATIO * others).then(|| match sides(at) {
        (before, after) if before < ONE_SIDED * after => at + 1,
        (before, after) if at == 1 && after < ONE_SIDED * before => 0,
        _ => at,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_outlier_is_placed_at_any_position_and_a_jump_at_its_first_value() {
        for n in [30, 1025] {
            let clean: Vec<f64> = (0..n).map(|t| 1e6 + (t as f64).powf(1.7).sin()).collect();
            assert_eq!(find(&clean), None);
            for at in 0..n {
                let mut x = clean.clone();
                x[at] += 100.0;
                assert_eq!(find(&x), Some(at));
                x[at + 1..].iter_mut().for_each(|value| *value += 100.0);
                // A jump after the first value cannot be told from an outlier there.
                assert!(at < 2 || find(&x) == Some(at), "{at}");
            }
        }
    }
}
