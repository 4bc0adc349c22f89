//! Draws a [`Plot`] with plotters.

use crate::axis::Axis;
use crate::plot::{Plot, Series, Stroke};
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use std::error::Error;

const WIDTH: i32 = 576;
const HEIGHT: i32 = 360;
/// plotters rounds to whole units, so each pixel is split into this many to keep curves smooth.
const UNITS: i32 = 4;
/// Okabe and Ito's colours, which most colour-blind readers can tell apart.
const PALETTE: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(60, 60, 60),
];

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;

fn font(pixels: i32) -> TextStyle<'static> {
    // The SVG backend shrinks every font by this factor.
    ("sans-serif", f64::from(pixels * UNITS) * 1.24).into_font().into()
}

/// XML cannot hold control characters or U+FFFE and U+FFFF, even escaped.
fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ")
}

fn style(series: &Series, position: usize) -> ShapeStyle {
    let width = match series.stroke {
        Stroke::Bars => 3 * UNITS,
        _ if series.points.len() > 600 => UNITS,
        _ => 2 * UNITS,
    };
    let colour = PALETTE[series.colour.unwrap_or(position) % PALETTE.len()];
    match series.stroke {
        Stroke::Area => colour.mix(0.2).filled(),
        Stroke::Points => colour.filled(),
        _ => colour.stroke_width(width as u32),
    }
}

/// Of a long series, the lowest and highest point in each narrow strip, which draws the same picture.
fn thinned(points: Vec<(f64, f64)>, axis: &Axis) -> Vec<(f64, f64)> {
    const STRIPS: f64 = 1000.0;
    if points.len() < 4 * STRIPS as usize {
        return points;
    }
    let strip =
        |point: &(f64, f64)| (STRIPS * (point.0 - axis.low) / (axis.high - axis.low)) as usize;
    let extremes = points.chunk_by(|a, b| strip(a) == strip(b)).flat_map(|run| {
        let by_height = |&a: &usize, &b: &usize| run[a].1.total_cmp(&run[b].1);
        let [low, high] = [(0..run.len()).min_by(by_height), (0..run.len()).max_by(by_height)]
            .map(Option::unwrap_or_default);
        [run[low.min(high)], run[low.max(high)]]
    });
    extremes.collect()
}

impl Plot {
    /// Draws the plot.
    ///
    /// # Errors
    /// There are no points, or one is not finite, or is not positive on a logarithmic axis.
    pub fn to_svg(&self) -> Result<String, crate::Error> {
        draw(self).map_err(|reason| crate::Error::Plot {
            title: self.title.clone(),
            reason: reason.to_string(),
        })
    }
}

fn draw(plot: &Plot) -> Result<String, Box<dyn Error>> {
    let size = ((WIDTH * UNITS) as u32, (HEIGHT * UNITS) as u32);
    let mut svg = String::new();
    {
        let root = SVGBackend::with_string(&mut svg, size).into_drawing_area();
        root.fill(&WHITE)?;
        let top = draw_heading(&root, plot)?;
        draw_chart(&root.margin(top * UNITS, 0, 0, 28 * UNITS), plot)?;
        root.present()?;
    }
    let scaled = format!("width=\"{}\" height=\"{}\"", size.0, size.1);
    Ok(svg.replacen(&scaled, &format!("width=\"{WIDTH}\" height=\"{HEIGHT}\""), 1))
}

/// Draws the title and the legend above the data, and returns their height in pixels.
fn draw_heading(root: &Area<'_>, plot: &Plot) -> Result<i32, Box<dyn Error>> {
    const LEFT: i32 = 66;
    let at = |x: i32, y: i32| (x * UNITS, y * UNITS);
    let left_aligned = |pixels| font(pixels).pos(Pos::new(HPos::Left, VPos::Center));
    root.draw_text(&printable(&plot.title), &left_aligned(15), at(LEFT, 16))?;
    let (mut x, mut y) = (WIDTH, 18);
    for (position, series) in plot.series.iter().enumerate().filter(|(_, s)| !s.name.is_empty()) {
        // No font is loaded, so the width of a name is a guess.
        let width = 40 + 7 * series.name.chars().count().min(100) as i32;
        if x + width > WIDTH {
            (x, y) = (LEFT, y + 18);
        }
        let key = style(series, position).stroke_width(2 * UNITS as u32);
        let dash = |from: i32, to: i32| {
            root.draw(&PathElement::new([at(x + from, y), at(x + to, y)], key))
        };
        match series.stroke {
            Stroke::Dashed => dash(0, 8).and_then(|()| dash(13, 21))?,
            Stroke::Points => {
                root.draw(&Circle::new(at(x + 14, y), 3 * UNITS, key.stroke_width(0)))?
            }
            Stroke::Area => {
                root.draw(&Rectangle::new([at(x, y - 5), at(x + 21, y + 5)], key.stroke_width(0)))?
            }
            _ => dash(0, 21)?,
        }
        root.draw_text(&printable(&series.name), &left_aligned(12), at(x + 26, y))?;
        x += width;
    }
    Ok((y + 14).min(HEIGHT / 2))
}

fn draw_chart(area: &Area<'_>, plot: &Plot) -> Result<(), Box<dyn Error>> {
    let place = |value: f64| if plot.log_axes { value.log10() } else { value };
    let (side, squares) = &plot.shading;
    let corners =
        |&(x, y, _): &(f64, f64, f64)| [-0.5, 0.5].map(|half| (x + half * side, y + half * side));
    let points = || {
        plot.series
            .iter()
            .flat_map(|series| series.points.iter().copied())
            .chain(squares.iter().flat_map(corners))
    };
    let has = |stroke: Stroke| plot.series.iter().any(|series| series.stroke == stroke);
    let xs = points().map(|point| point.0).chain(plot.x_marks.iter().copied()).map(place);
    let ys = points().map(|point| place(point.1)).chain(has(Stroke::Bars).then_some(0.0));
    let x_margin = if has(Stroke::Bars) || has(Stroke::Points) { 0.02 } else { 0.0 };
    let mut axes =
        Axis::around(xs, x_margin, plot.log_axes).zip(Axis::around(ys, 0.04, plot.log_axes));
    if let Some((x, y)) = axes.as_ref().filter(|_| plot.equal_axes) {
        let (width, height) = area.dim_in_pixel();
        let shape = f64::from(width as i32 - 66 * UNITS) / f64::from(height as i32 - 44 * UNITS);
        let tall = (y.high - y.low).max((x.high - x.low) / shape);
        let widened = |axis: &Axis, len: f64| {
            Axis::around(
                [-len, len].into_iter().map(|len| (axis.low + axis.high + len) / 2.0),
                0.0,
                plot.log_axes,
            )
        };
        axes = widened(x, tall * shape).zip(widened(y, tall));
    }
    let (x_axis, y_axis) =
        axes.ok_or("it needs points that are all finite, and positive on logarithmic axes")?;
    let (bottom, top) = (y_axis.low, y_axis.high);

    let mut chart = ChartBuilder::on(area)
        .x_label_area_size(44 * UNITS)
        .y_label_area_size(66 * UNITS)
        .build_cartesian_2d(x_axis.clone(), y_axis)?;
    let grey = |level: u8| RGBColor(level, level, level).stroke_width(UNITS as u32);
    (chart.configure_mesh())
        .bold_line_style(grey(232))
        .axis_style(grey(110))
        .set_all_tick_mark_size(4 * UNITS)
        .label_style(font(12))
        .axis_desc_style(font(13))
        .x_desc(printable(&plot.x_label))
        .y_desc(printable(&plot.y_label))
        .draw()?;
    let shade = |darkness: f64| {
        let [red, green, blue] = [(245.0, 8.0), (249.0, 69.0), (253.0, 148.0)]
            .map(|(pale, dark)| (pale + (dark - pale) * darkness.clamp(0.0, 1.0)) as u8);
        RGBColor(red, green, blue).filled()
    };
    chart.draw_series(
        squares.iter().map(|square| Rectangle::new(corners(square), shade(square.2))),
    )?;
    let marks = plot.x_marks.iter().map(|&x| [(place(x), bottom), (place(x), top)]);
    chart.draw_series(marks.map(|ends| PathElement::new(ends, grey(60))))?;

    for (position, series) in plot.series.iter().enumerate() {
        let style = style(series, position);
        let points: Vec<_> = series.points.iter().map(|&(x, y)| (place(x), place(y))).collect();
        let radius = if points.len() > 50 { 3 * UNITS / 2 } else { 4 * UNITS };
        let points =
            if series.stroke == Stroke::Points { points } else { thinned(points, &x_axis) }
                .into_iter();
        match series.stroke {
            Stroke::Points => {
                chart.draw_series(points.map(|point| Circle::new(point, radius, style)))?
            }
            Stroke::Area => chart.draw_series([Polygon::new(points.collect::<Vec<_>>(), style)])?,
            Stroke::Solid => chart.draw_series(LineSeries::new(points, style))?,
            Stroke::Dashed => {
                chart.draw_series(DashedLineSeries::new(points, 7 * UNITS, 5 * UNITS, style))?
            }
            Stroke::Bars => chart
                .draw_series(points.map(|(x, y)| PathElement::new([(x, 0.0), (x, y)], style)))?,
        };
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn points_that_cannot_be_shown_are_errors_and_flat_ones_are_not() {
        let plot = |y: f64| Plot::new("p").series(Series::line("", [(1.0, y), (2.0, y)]));
        assert!(Plot::new("p").to_svg().is_err());
        assert!(plot(f64::NAN).to_svg().is_err());
        assert!(plot(0.0).log_axes().to_svg().is_err());
        for y in [0.0, 3.0, -1e300, 1e-300] {
            assert!(plot(y).to_svg().unwrap().contains("<polyline"));
        }
    }
}
