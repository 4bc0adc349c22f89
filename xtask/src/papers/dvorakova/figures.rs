//! Figures 1-18: prices, ranges and autocorrelations.

use super::indices::{
    BOOM, DAX, FTSE, INDICES, Index, NIKKEI, PERIODS, PX, Prices, SP500, period_name,
};
use crate::papers::{Context, Figure};
use anyhow::Result;
use fts_report::{Plot, Series};
use longmem_est::Autocorrelations;

/// The NBER's peak of December 2007, which ends the first period.
const PEAK: f64 = 2008.0;
const LAGS: usize = 40;

/// Each index, with the numbers of the figures of its prices, of its range's autocorrelations and
/// of its detrended prices' autocorrelations. The figure of the range follows that of the prices.
const NUMBERS: [(Index, u32, u32, Option<u32>); 5] = [
    (PX, 1, 5, None),
    (DAX, 6, 4, Some(14)),
    (FTSE, 8, 16, Some(15)),
    (NIKKEI, 10, 18, None),
    (SP500, 12, 17, None),
];

pub(super) fn all(context: &Context) -> Result<Vec<Figure>> {
    let mut figures = vec![comparison(context)?];
    for (index, levels, ranges, detrended) in NUMBERS {
        let (name, prices) = (index.name, index.load(context)?);
        let mut add = |number: u32,
                       caption: String,
                       draw: &dyn Fn(&Prices) -> Result<Vec<Plot>>| {
            let remark = if index == PX {
                " Our data are not the thesis's, and have no range before April 2007."
            } else {
                ""
            };
            figures.push(match &prices {
                Ok(prices) => Figure::new(number, caption + remark, draw(prices)?),
                Err(reason) => Figure::new(number, format!("{caption} Not drawn: {reason}"), []),
            });
            anyhow::Ok(())
        };
        add(levels, format!("High and low log prices of the {name}."), &|prices| {
            let plot = over_time(name, "log price").series(line("high", prices, &prices.high));
            Ok(vec![plot.series(line("low", prices, &prices.low))])
        })?;
        add(levels + 1, format!("Range of the {name}."), &|prices| {
            Ok(vec![over_time(name, "log high - log low").series(line(
                "",
                prices,
                &prices.range(),
            ))])
        })?;
        add(ranges, format!("Autocorrelations of the range of the {name}."), &|prices| {
            let plot = |period| {
                correlogram(
                    format!("{name} {}", period_name(period)),
                    &prices.during(period).range(),
                    0,
                )
            };
            PERIODS.iter().map(plot).collect()
        })?;
        if let Some(number) = detrended {
            add(
                number,
                format!("Autocorrelations of the detrended log prices of the {name}, 2003-2007."),
                &|prices| {
                    let Prices { high, low, .. } = prices.during(&BOOM);
                    Ok(vec![
                        correlogram(format!("{name} high"), &high, 1)?,
                        correlogram(format!("{name} low"), &low, 1)?,
                    ])
                },
            )?;
        }
    }
    Ok(figures)
}

fn over_time(title: &str, quantity: &str) -> Plot {
    Plot::new(title).x_label("year").y_label(quantity).x_mark(PEAK)
}

fn line(name: &str, prices: &Prices, values: &[f64]) -> Series {
    Series::line(name, prices.dates.iter().map(|date| date.in_years()).zip(values.iter().copied()))
}

fn correlogram(title: String, x: &[f64], trend: usize) -> Result<Plot> {
    let acf = Autocorrelations::detrended(x, LAGS, trend)?;
    let band = acf.white_noise_band(0.95)?;
    let edge =
        |name, height| Series::dashed(name, [(0.0, height), (LAGS as f64, height)]).colour(1);
    let bars = Series::bars("", (0..).map(f64::from).zip(acf.values().iter().copied()));
    let plot = Plot::new(title).x_label("lag").y_label("autocorrelation");
    Ok(plot.series(bars).series(edge("95% band of white noise", band)).series(edge("", -band)))
}

fn comparison(context: &Context) -> Result<Figure> {
    let mut available = Vec::new();
    for index in INDICES {
        available.extend(index.load(context)?.ok().map(|prices| (index.name, prices)));
    }
    let mut plot = over_time("High log prices", "share of the index's own range");
    for (name, prices) in &available {
        let shared =
            |date| available.iter().all(|(_, other)| other.dates.binary_search(date).is_ok());
        let days = prices.dates.iter().zip(&prices.high).filter(|(date, _)| shared(date));
        let points: Vec<(f64, f64)> = days.map(|(date, &high)| (date.in_years(), high)).collect();
        let extreme =
            |pick: fn(f64, f64) -> f64| points.iter().map(|point| point.1).fold(f64::NAN, pick);
        let (lowest, highest) = (extreme(f64::min), extreme(f64::max));
        plot = plot.series(Series::line(
            *name,
            points.iter().map(|&(t, high)| (t, (high - lowest) / (highest - lowest))),
        ));
    }
    let caption = "The indices that have data, on the days that they share. The vertical line here and in \
                   the other plots over time ends 2007.";
    Ok(Figure::new(3, caption, [plot]))
}
