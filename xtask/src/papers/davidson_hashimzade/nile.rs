//! Table 6 and Figure 7: the annual minima of the Nile.

use crate::papers::{Context, Figure, Output};
use anyhow::{Context as _, Result};
use fts_report::{Plot, Series};
use longmem_est::{Arfima, Autocorrelations, Likelihood, Mean, Presample};

const FIRST_YEARS: [usize; 2] = [622, 784];

pub(super) fn fits(context: &Context) -> Result<Output> {
    let path = context.bundled.join("nile_minima.csv");
    let rows = csv::Reader::from_path(&path).and_then(|mut reader| reader.deserialize().collect());
    let years: Vec<(usize, f64)> =
        rows.with_context(|| format!("cannot use {}", path.display()))?;
    let mean = years.iter().map(|(_, level)| level).sum::<f64>() / years.len() as f64;
    let student =
        Arfima::new().likelihood(Likelihood::StudentT).robust(true).mean(Mean::Known(mean));
    let columns = [
        ("s = 0", student),
        ("s = 1", student.presample(Presample::StandardDeviation)),
        ("s = 2", student.presample(Presample::Components(2))),
        ("MLE", Arfima::new().mean(Mean::Sample)),
    ];

    let mut output = Output::default();
    for (first, (name, settings)) in
        FIRST_YEARS.into_iter().flat_map(|first| columns.map(|column| (first, column)))
    {
        let x: Vec<f64> =
            years.iter().filter(|(year, _)| *year >= first).map(|(_, level)| *level).collect();
        let (fit, column) = (settings.fit(&x)?, format!("{first}-1284, {name}"));
        let is_exact = fit.model().df().is_none();
        let rows = [
            ("d", "d"),
            ("z1", "Z1"),
            ("z2", "Z2"),
            ("sigma", "shock s.d."),
            ("df", "Student t DF"),
        ];
        for (parameter, row) in
            rows.iter().filter_map(|(name, row)| Some((fit.parameter(name)?, row)))
        {
            let (value, se) =
                (parameter.value(), parameter.se().context("the Hessian is singular")?);
            let is_df = parameter.name() == "df";
            output.cell(row, &column, if is_df { value.sqrt() } else { value });
            if !is_exact || parameter.name() == "d" {
                output.cell(
                    format!("s.e. of {row}"),
                    &column,
                    if is_df { se / (2.0 * value.sqrt()) } else { se },
                );
            }
        }
        output.cell("log-likelihood", &column, fit.loglik());
        if !is_exact {
            output.cell(
                "Q(12)",
                &column,
                Autocorrelations::new(fit.residuals(), 12)?.box_pierce(12, 0)?.statistic(),
            );
        }
    }

    let deviations = years.iter().map(|&(year, level)| (year as f64, level - mean));
    let plot = Plot::new("Annual Nile minima").x_label("year").y_label("deviation from the mean");
    let plot = plot.series(Series::line("", deviations)).x_mark(FIRST_YEARS[1] as f64);
    output.figures.push(Figure::new(
        7,
        "The Nile minima, with the start of the short sample marked",
        [plot],
    ));
    Ok(output)
}
