use fts_core::moments;

/// A least-squares line through three or more points.
pub(crate) struct Line {
    pub(crate) slope: f64,
    pub(crate) slope_se: f64,
    /// The regressor's sum of squared deviations.
    pub(crate) spread: f64,
}

impl Line {
    pub(crate) fn fit(x: &[f64], y: &[f64]) -> Self {
        let (x_mean, y_mean) = (moments::mean(x), moments::mean(y));
        let points = || x.iter().zip(y).map(|(x, y)| (x - x_mean, y - y_mean));
        let spread: f64 = points().map(|(x, _)| x * x).sum();
        let slope = points().map(|(x, y)| x * y).sum::<f64>() / spread;
        let residual: f64 = points().map(|(x, y)| (y - slope * x).powi(2)).sum();
        Self { slope, slope_se: (residual / (x.len() - 2) as f64 / spread).sqrt(), spread }
    }
}
