use crate::cases::{cases, number, numbers};
use fracops::FracDiff;

#[test]
fn fractional_differences() {
    for case in cases("fractional_difference", 4) {
        let (x, filter) = (case.series(), FracDiff::new(number(&case.options["d"])).unwrap());
        for (name, filter) in [("raw", filter), ("demeaned", filter.demean(&x).unwrap())] {
            let (output, expected) = (filter.apply(&x).unwrap(), &case.expected[name]);
            let positions = numbers(&case.options["zero_based_indices"]);
            let chosen: Vec<f64> = positions.iter().map(|&t| output[t as usize]).collect();
            let largest = chosen.iter().fold(0.0, |largest, value| value.abs().max(largest));
            case.check(&chosen, &expected["values"], 1e-11 * largest);
            let squares = output.iter().map(|value| value * value).sum();
            case.check_relative(&[squares], &expected["sum_of_squares"], 1e-11);
        }
    }
}
