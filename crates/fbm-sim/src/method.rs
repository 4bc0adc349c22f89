//! The choices that every process shares.

/// What a process assumes about the shocks before the sample (Marinucci and Robinson 1999).
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum ProcessType {
    /// The shocks reach back without end, so the process or its differences are stationary. This
    /// is the fractional Brownian motion of the probability literature.
    #[default]
    I,
    /// The earlier shocks are zero. This is what the truncated filter gives, and what most
    /// econometric theory assumes.
    II,
}

impl std::fmt::Display for ProcessType {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "type {self:?}")
    }
}

/// How a process is simulated. Section numbers are those of Davidson and Hashimzade (2007).
///
/// "Exact" means that the covariances are right to rounding, so that Gaussian paths have the right
/// law. That is 1e-10 of the variance, unless AR roots cluster or `d` is within 1e-6 of 1/2.
/// [`Plan::is_exact`](crate::Plan::is_exact) tells.
///
/// | Method | Processes | Exact | Time per path | Normal draws |
/// |---|---|---|---|---|
/// | `Innovations` | type I ARFIMA | yes | O(n) | n |
/// | `MovingAverage` | type II ARFIMA | yes | O(n) | n |
/// | `MovingAverage` | type II fBm | yes | O(n log n) | about 6n |
/// | `PresampleFactor` | type I ARFIMA | yes | O(n log n) | n + about 20 |
/// | `Circulant` | type I ARFIMA, fGn, fBm | yes | O(n log n) | 2n |
/// | `Cholesky` | type I ARFIMA, fGn, both fBm | yes | O(n²) | n |
/// | `Wavelet` | type I ARFIMA | yes | O(n) | n + 64 per level |
/// | `Wavelet` | fGn, type I fBm | no | O(n) | n + 64 per level |
/// | `InterpolatedFactor` | type I ARFIMA | no | O(n) | n + about 12 |
/// | `PresampleLags(m)` | type I ARFIMA | no | O(n + m) | n + m |
/// | `Harmonic(m)` | type I ARFIMA | no | O(m log m) | 2m |
/// | `Aggregation(units)` | ARFIMA, both types | no | O(n units) | n units |
///
/// Several series with different `d` take the methods that filter dated shocks: `MovingAverage`,
/// `PresampleFactor`, `InterpolatedFactor` and `PresampleLags`. Shocks that are not Gaussian take
/// those, `Innovations` and `Cholesky`.
///
/// A type I AR part is started exactly by `Innovations` for one series, unless its roots cluster.
/// Otherwise it runs in over `40 / (1 - rho)` extra periods, `rho` its largest inverse root, which is
/// exact to rounding.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The fastest exact method for the shocks asked for: `MovingAverage` for type II; `Circulant`
    /// for fGn and fBm; `Innovations` for Gaussian ARFIMA with one `d`; and `PresampleFactor` for the
    /// rest.
    #[default]
    Auto,
    /// The Cholesky factor of fractional noise, which is the truncated filter between two diagonal
    /// matrices (from the partial autocorrelations of Hosking 1981). The shocks are the
    /// standardised one-step prediction errors.
    Innovations,
    /// The truncated moving average that defines type II.
    MovingAverage,
    /// The paper's own `x* + V z` (section 4): type II plus a Gaussian presample part, with `V` from
    /// [`presample::factor`](crate::presample::factor). The plan holds about 25n values per series.
    PresampleFactor,
    /// `x* + V z` with `V` interpolated from at most 150 rows as the paper does. At n = 1000 it
    /// overstates the presample variance of the sum by 13% for `d = -0.4`, and by more for prime n.
    InterpolatedFactor,
    /// The moving average, started this many periods early (section 3.1). For `d = 0.4` it is far
    /// from type I even with ten times the sample.
    PresampleLags(usize),
    /// The harmonic representation on this many frequencies, at least n plus any run-in (section
    /// 3.2). It converges as slowly as `PresampleLags`.
    Harmonic(usize),
    /// The Cholesky factor (section 3.3). On an even grid type I uses the Durbin-Levinson recursion,
    /// for up to 100,000 values. Otherwise the dense factor is stored, for up to 5,000.
    Cholesky,
    /// Circulant embedding (section 3.3; Davies and Harte 1987). The embedding of these processes
    /// is always valid, so there is no fallback.
    Circulant,
    /// Wavelet synthesis (section 3.4), with the fractional filters of Abry and Sellan (1996) on
    /// Daubechies' wavelet with ten vanishing moments. It yields fractional noise, so for fGn and
    /// fBm it is right only at scales well above the step.
    Wavelet,
    /// Granger's (1980) sum of this many independent AR(1) series, with squared coefficients drawn
    /// from `Beta(d / 2, 2 - 2d)` for each path (section 3.5). It needs `0 < d < 1/2`, and is scaled
    /// to match the autocovariances at long lags only.
    Aggregation(usize),
}
