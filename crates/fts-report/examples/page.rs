//! Prints a page with one plot.

use fts_report::{Page, Plot, Series};

fn main() -> Result<(), fts_report::Error> {
    let decay = |power: f64| (1..200).map(move |lag| (f64::from(lag), f64::from(lag).powf(power)));
    let plot = Plot::new("Power laws")
        .x_label("lag")
        .log_axes()
        .series(Series::line("slow", decay(-0.2)))
        .series(Series::dashed("fast", decay(-1.0)));
    println!("{}", Page::new("Example").figure("Two rates of decay", &[plot])?.to_html());
    Ok(())
}
