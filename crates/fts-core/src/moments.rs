//! Sample moments that neither overflow nor drift.

/// The sample mean of finite values; 0 if there are none.
pub fn mean(values: &[f64]) -> f64 {
    // Halved, so that no difference overflows.
    let share = 1.0 / values.len().max(1) as f64;
    let mean_above = |origin: f64| {
        let (rows, rest) = values.as_chunks::<8>();
        let term = move |value: f64| (value / 2.0 - origin / 2.0) * (2.0 * share);
        let mut sums = crate::simd::vectorize(
            #[inline(always)]
            move || {
                let mut sums = [0.0; 8];
                for row in rows {
                    for i in 0..8 {
                        sums[i] += term(row[i]);
                    }
                }
                sums
            },
        );
        sums.iter_mut().zip(rest).for_each(|(sum, value)| *sum += term(*value));
        sums.iter().sum::<f64>()
    };
    // The second pass removes the rounding error of the first.
    let rough = mean_above(0.0);
    rough + mean_above(rough)
}

/// The largest absolute value; 0 if there are none.
pub fn largest(values: &[f64]) -> f64 {
    // Integers order the same way, and their maximum is vectorised.
    let bits = crate::simd::vectorize(
        #[inline(always)]
        || values.iter().fold(0, |largest, value| value.abs().to_bits().max(largest)),
    );
    f64::from_bits(bits)
}

/// A power of two within a factor of 2 of the largest absolute value. Dividing by it is exact,
/// and keeps squares clear of overflow and underflow.
pub fn binary_scale(values: &[f64]) -> f64 {
    const EXPONENT: u64 = 0x7ff << 52;
    f64::from_bits(largest(values).to_bits() & EXPONENT)
        .clamp(f64::MIN_POSITIVE, 2.0_f64.powi(1022))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_mean_of_a_long_or_huge_constant_is_that_constant() {
        assert_eq!(mean(&vec![0.1; 1_000_003]), 0.1);
        assert_eq!(mean(&[1e308; 7]), 1e308);
        assert_eq!(mean(&[1.0, 2.0, 6.0]), 3.0);
    }
}
