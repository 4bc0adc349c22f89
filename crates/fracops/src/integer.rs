//! The whole-number part of an order, applied as passes of `1-L` or of the cumulative sum.

/// Past this size of `d` the passes would be slow, and the coefficients overflow by
/// [`OVERFLOW_LAG`] anyway.
pub(crate) const MAX_ORDER: f64 = 1100.0;
/// See [`MAX_ORDER`].
pub(crate) const OVERFLOW_LAG: usize = 560;

/// What a pass remembers from one chunk to the next.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Carry {
    pub(crate) value: f64,
    pub(crate) lost: f64,
}

/// One pass of `1-L`, in place.
pub(crate) fn difference(values: &mut [f64], carry: &mut Carry) {
    for value in values {
        (*value, carry.value) = (*value - carry.value, *value);
    }
}

/// One cumulative sum, in place. It keeps its rounding errors, so it does not drift.
pub(crate) fn accumulate(values: &mut [f64], carry: &mut Carry) {
    let Carry { value: mut sum, mut lost } = *carry;
    for value in values {
        let updated = sum + *value;
        let taken = updated - sum;
        lost += (sum - (updated - taken)) + (*value - taken);
        sum = updated;
        *value = sum + lost;
    }
    *carry = Carry { value: sum, lost };
}

/// One pass towards the order `passes`: a difference if that is positive, else a sum.
pub(crate) fn pass(passes: i32, values: &mut [f64], carry: &mut Carry) {
    if passes > 0 { difference(values, carry) } else { accumulate(values, carry) }
}

/// Turns `(1-L)^a x` into `(1-L)^(a + passes) x`.
pub(crate) fn shift_difference(passes: i32, filtered: &mut [f64]) {
    for _ in 0..passes.abs() {
        pass(passes, filtered, &mut Carry::default());
    }
}

/// Turns `L_a x` into `L_(a + passes) x`, by `L_(a+1) = (1-L) L_a + L`.
///
/// Unlike `x - (1-L)^b x`, this never lets `x_t` touch output `t`.
pub(crate) fn shift_lag(passes: i32, x: &[f64], lagged: &mut [f64]) {
    let add_previous = |lagged: &mut [f64], sign: f64| {
        lagged.iter_mut().skip(1).zip(x).for_each(|(value, previous)| *value += sign * previous);
    };
    for _ in 0..passes.abs() {
        if passes > 0 {
            difference(lagged, &mut Carry::default());
            add_previous(lagged, 1.0);
        } else {
            add_previous(lagged, -1.0);
            accumulate(lagged, &mut Carry::default());
        }
    }
}
