//! What a plot shows. `svg` draws it.

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Stroke {
    Solid,
    Dashed,
    Bars,
    Points,
    /// The points go round an area.
    Area,
}

/// One set of points in a [`Plot`]. A series with an empty name is left out of the legend.
#[derive(Debug, Clone, PartialEq)]
pub struct Series {
    pub(crate) name: String,
    pub(crate) points: Vec<(f64, f64)>,
    pub(crate) stroke: Stroke,
    pub(crate) colour: Option<usize>,
}

impl Series {
    /// A solid line.
    pub fn line(name: impl Into<String>, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self {
            name: name.into(),
            points: Vec::from_iter(points),
            stroke: Stroke::Solid,
            colour: None,
        }
    }

    /// A dashed line.
    pub fn dashed(name: impl Into<String>, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self { stroke: Stroke::Dashed, ..Self::line(name, points) }
    }

    /// Thin bars that rise from zero.
    pub fn bars(name: impl Into<String>, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self { stroke: Stroke::Bars, ..Self::line(name, points) }
    }

    /// Dots.
    pub fn points(name: impl Into<String>, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self { stroke: Stroke::Points, ..Self::line(name, points) }
    }

    /// A pale area within a closed curve.
    pub fn area(name: impl Into<String>, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self { stroke: Stroke::Area, ..Self::line(name, points) }
    }

    /// A pale band between a lower and an upper value at each `x`.
    pub fn band(name: impl Into<String>, ends: impl IntoIterator<Item = (f64, f64, f64)>) -> Self {
        let (lower, upper): (Vec<_>, Vec<_>) =
            ends.into_iter().map(|(x, low, high)| ((x, low), (x, high))).unzip();
        Self::area(name, lower.into_iter().chain(upper.into_iter().rev()))
    }

    /// Picks a colour of the palette by number. Otherwise series take them in turn.
    #[must_use]
    pub fn colour(self, index: usize) -> Self {
        Self { colour: Some(index), ..self }
    }
}

/// A plot with two axes.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Plot {
    pub(crate) title: String,
    pub(crate) x_label: String,
    pub(crate) y_label: String,
    pub(crate) log_axes: bool,
    pub(crate) series: Vec<Series>,
    pub(crate) x_marks: Vec<f64>,
    pub(crate) equal_axes: bool,
    /// The side of a square, and the centre and darkness of each.
    pub(crate) shading: (f64, Vec<(f64, f64, f64)>),
}

impl Plot {
    /// An empty plot.
    pub fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), ..Self::default() }
    }

    /// Names the horizontal axis.
    #[must_use]
    pub fn x_label(self, label: impl Into<String>) -> Self {
        Self { x_label: label.into(), ..self }
    }

    /// Names the vertical axis.
    #[must_use]
    pub fn y_label(self, label: impl Into<String>) -> Self {
        Self { y_label: label.into(), ..self }
    }

    /// Makes both axes logarithmic.
    #[must_use]
    pub fn log_axes(self) -> Self {
        Self { log_axes: true, ..self }
    }

    /// Gives both axes about one scale, so that a circle looks round.
    #[must_use]
    pub fn equal_axes(self) -> Self {
        Self { equal_axes: true, ..self }
    }

    /// Shades squares of this `side` behind the series, each by its centre and a darkness from 0 to 1.
    #[must_use]
    pub fn shading(self, side: f64, squares: impl IntoIterator<Item = (f64, f64, f64)>) -> Self {
        Self { shading: (side, squares.into_iter().collect()), ..self }
    }

    /// Adds a series.
    #[must_use]
    pub fn series(mut self, series: Series) -> Self {
        self.series.push(series);
        self
    }

    /// Adds a vertical line at `x`.
    #[must_use]
    pub fn x_mark(mut self, x: f64) -> Self {
        self.x_marks.push(x);
        self
    }
}
