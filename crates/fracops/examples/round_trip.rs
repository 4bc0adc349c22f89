//! Differences a price series, forecasts in differences, and returns to prices.

use fracops::FracDiff;

fn main() -> Result<(), fracops::Error> {
    let prices: Vec<f64> =
        (0..1000).map(|day| 100.0 + 5.0 * (f64::from(day) / 40.0).sin()).collect();
    let filter = FracDiff::new(0.4)?.demean(&prices)?;

    let changes = filter.apply(&prices)?;
    println!("last price {:.3}, last difference {:.3}", prices[999], changes[999]);

    // Forecast that the differences are zero from now on: the price drifts back to its mean.
    let forecast = filter.invert_after(&prices, &[0.0; 5])?;
    println!("next five prices: {forecast:.3?}");

    // The same filter for prices that arrive one at a time.
    let mut stream = filter.stream(1_000_000_000)?;
    stream.extend(&prices)?;
    println!("difference of a new price of 99: {:.3}", stream.push(99.0)?);
    Ok(())
}
