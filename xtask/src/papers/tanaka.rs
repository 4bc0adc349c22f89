//! Tanaka (2011): the estimators of the fractional Ornstein-Uhlenbeck process.

use super::{Context, Figure, Output, Paper, Table};
use anyhow::Result;
use fou::{Distribution, Estimator, UnitRootTest};
use fts_report::{Plot, Series};

pub(super) const PAPER: Paper = Paper {
    id: "tanaka",
    citation: "Tanaka (2011), Distributions of the maximum likelihood and minimum contrast estimators associated with the fractional Ornstein-Uhlenbeck process",
    tables: &[
        Table {
            number: 1,
            title: "Means and variances of the MLE and the MCE",
            regenerate: moments,
        },
        Table { number: 2, title: "Percent points for alpha = 0 and M = 1", regenerate: quantiles },
        Table {
            number: 3,
            title: "Percent powers of the unit root tests at the 5% level",
            regenerate: powers,
        },
    ],
    other_figures: figures,
};

const ESTIMATORS: [Estimator; 2] = [Estimator::Mle, Estimator::Mce];
const HURSTS: [f64; 3] = [0.5, 0.7, 0.9];

fn moments(_: &Context) -> Result<Output> {
    let mut output = Output::default();
    for (alpha, estimator) in
        [0.0, -1.0, -3.0, -5.0].into_iter().flat_map(|alpha| ESTIMATORS.map(|e| (alpha, e)))
    {
        for (hurst, span) in HURSTS.into_iter().flat_map(|hurst| [(hurst, 1.0), (hurst, 40.0)]) {
            let moments = Distribution::new(estimator, hurst, alpha, span)?.moments()?;
            for (name, value) in [("mean", moments.mean), ("variance", moments.variance)] {
                output.cell(
                    format!("alpha = {alpha}, {name} of the {estimator}"),
                    format!("M = {span}, H = {hurst}"),
                    value,
                );
            }
        }
    }
    Ok(output)
}

fn quantiles(_: &Context) -> Result<Output> {
    let mut output = Output::default();
    for (estimator, hurst) in
        ESTIMATORS.into_iter().flat_map(|e| [0.5, 0.6, 0.7, 0.8, 0.9].map(|hurst| (e, hurst)))
    {
        let law = Distribution::new(estimator, hurst, 0.0, 1.0)?;
        for probability in [0.01, 0.05, 0.1, 0.5, 0.9, 0.95, 0.99] {
            output.cell(
                format!("{estimator}, H = {hurst}"),
                probability,
                law.quantile(probability)?,
            );
        }
    }
    Ok(output)
}

fn powers(_: &Context) -> Result<Output> {
    let mut output = Output::default();
    for (estimator, hurst) in ESTIMATORS.into_iter().flat_map(|e| HURSTS.map(|hurst| (e, hurst))) {
        let test = UnitRootTest::new(estimator, hurst, 1.0)?;
        for c in [-0.5, -1.0, -5.0, -10.0, -15.0, -20.0] {
            output.cell(
                format!("{estimator}, H = {hurst}"),
                format!("alpha M = {c}"),
                100.0 * test.power(c, 0.05)?,
            );
        }
    }
    Ok(output)
}

fn curve(
    name: impl ToString,
    (low, high): (f64, f64),
    f: impl Fn(f64) -> Result<f64, fou::Error>,
) -> Result<Series> {
    let points =
        (0..=240).map(|i| low + (high - low) * f64::from(i) / 240.0).map(|x| f(x).map(|y| (x, y)));
    Ok(Series::line(name.to_string(), points.collect::<Result<Vec<_>, _>>()?))
}

fn figures(_: &Context) -> Result<Vec<Figure>> {
    let densities = [
        (Estimator::Mle, 0.5, 0.0, (-4.0, 2.0), [1.0, 2.0, 5.0, 10.0]),
        (Estimator::Mce, 0.5, 0.0, (-4.0, 0.0), [1.0, 2.0, 5.0, 10.0]),
        (Estimator::Mle, 0.7, -3.0, (-10.0, 2.0), [1.0, 5.0, 10.0, 40.0]),
        (Estimator::Mle, 0.9, -5.0, (-12.0, 0.0), [1.0, 5.0, 10.0, 40.0]),
    ];
    let mut figures = Vec::new();
    for (number, (estimator, hurst, alpha, range, spans)) in (1..).zip(densities) {
        let mut plot = Plot::new(format!("alpha = {alpha}, H = {hurst}"))
            .x_label("estimate")
            .y_label("density");
        for span in spans {
            let law = Distribution::new(estimator, hurst, alpha, span)?;
            plot = plot.series(curve(format!("M = {span}"), range, |x| law.pdf(x))?);
        }
        figures.push(Figure::new(
            number,
            format!("Densities of the {estimator}, for spans of our choice"),
            [plot],
        ));
    }

    let mut efficiencies =
        Plot::new("Against the MLE").x_label("H").y_label("asymptotic efficiency");
    for estimator in [Estimator::Ols1, Estimator::Ols3] {
        efficiencies = efficiencies
            .series(curve(estimator, (0.5, 0.75), |hurst| estimator.efficiency(hurst))?);
    }
    figures.push(Figure::new(
        5,
        "The efficiency of least squares. The paper's text has the two the wrong way round.",
        [efficiencies],
    ));
    let mut powers = Plot::new("H = 0.9, 5% level").x_label("alpha M").y_label("power");
    for estimator in ESTIMATORS {
        let critical = UnitRootTest::new(estimator, 0.9, 1.0)?.critical_value(0.05)?;
        powers = powers.series(curve(estimator, (-20.0, 0.0), |c| {
            Distribution::new(estimator, 0.9, c, 1.0)?.cdf(critical)
        })?);
    }
    figures.push(Figure::new(6, "The powers of the unit root tests", [powers]));
    Ok(figures)
}
