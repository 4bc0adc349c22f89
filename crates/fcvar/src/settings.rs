use ndarray::Array2;

/// The deterministic terms. The constants are those of Johansen and Nielsen (2012, 2016).
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Deterministic {
    /// None.
    #[default]
    None,
    /// `rho`, a constant within the cointegrating relations. It is meant for `d = b`.
    Restricted,
    /// `xi`, a constant in each equation, which gives the series a trend.
    Unrestricted,
    /// `mu`, a level subtracted from the series. It also lessens the bias from having no past.
    Level,
    /// `rho` and `xi`.
    RestrictedAndUnrestricted,
    /// `mu` and `xi`.
    LevelAndUnrestricted,
}

impl Deterministic {
    pub(crate) fn has_rho(self) -> bool {
        matches!(self, Self::Restricted | Self::RestrictedAndUnrestricted)
    }

    pub(crate) fn has_xi(self) -> bool {
        matches!(
            self,
            Self::Unrestricted | Self::RestrictedAndUnrestricted | Self::LevelAndUnrestricted
        )
    }

    /// Whether these terms are a special case of the `other` ones.
    pub(crate) fn is_within(self, other: Self) -> bool {
        [Self::has_rho, Self::has_xi, Self::has_mu].iter().all(|has| !has(self) || has(other))
    }

    pub(crate) fn has_mu(self) -> bool {
        matches!(self, Self::Level | Self::LevelAndUnrestricted)
    }
}

impl std::fmt::Display for Deterministic {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::None => "no deterministic terms",
            Self::Restricted => "restricted constant",
            Self::Unrestricted => "unrestricted constant",
            Self::Level => "level parameter",
            Self::RestrictedAndUnrestricted => "restricted and unrestricted constants",
            Self::LevelAndUnrestricted => "level parameter and unrestricted constant",
        })
    }
}

/// Which peak of the likelihood in `(d, b)` is reported.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Selection {
    /// The highest.
    #[default]
    Global,
    /// The one with the largest `b`, as the grid search of R's FCVAR picks by default.
    LargestB,
}

/// Whether standard errors allow for `beta` and `rho` being estimated.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BetaUncertainty {
    /// The errors allow for it when `b < 1/2`. Above that `beta` converges faster than the other
    /// estimates, and is held fixed.
    #[default]
    WhenWeak,
    /// The errors never allow for it, as in R, MATLAB and Dvořáková (2014). For `b < 1/2` they
    /// are too small.
    Ignored,
}

/// `weights[0] d + weights[1] b` equals, or is at least, `value`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct OrderConstraint {
    pub(crate) weights: [f64; 2],
    pub(crate) value: f64,
    pub(crate) equality: bool,
}

/// The fractionally cointegrated VAR of Johansen and Nielsen (2012), fitted by maximum likelihood.
///
/// ```text
/// D^d Y = alpha D^(d-b) L_b (beta' Y + rho) + sum over i = 1..=lags of Gamma_i D^d L_b^i Y + xi + error
/// ```
///
/// Here `Y = X - mu`, `D^d` is the truncated difference and `L_b = 1 - D^b`. The series have order
/// `d`, and the `rank` relations `beta' Y` have order `d - b`.
///
/// The likelihood in `(d, b)` often has several peaks. It is evaluated on a grid of step 0.04 (0.01
/// along a line), and each peak of the grid is climbed and listed, but for hopeless ones of a level. The data are filtered once
/// for the whole search, so its cost hardly depends on the sample size.
///
/// | Setting | Default | Range |
/// |---|---|---|
/// | [`rank`](Self::rank), [`lags`](Self::lags), or [`auto_rank`](Self::auto_rank), [`auto_lags`](Self::auto_lags) | 1, 1 | up to the number of series; up to 50 |
/// | [`initial`](Self::initial) | 0 | |
/// | [`deterministic`](Self::deterministic) | none, or a level for series that start far from zero | |
/// | [`d_range`](Self::d_range), [`b_range`](Self::b_range) | 0.01 to 2 | within 0.001 to 4 |
/// | [`allow_b_above_d`](Self::allow_b_above_d) | no | |
/// | [`selection`](Self::selection) | the highest peak | |
/// | [`beta_uncertainty`](Self::beta_uncertainty) | when `b < 1/2` | |
///
/// The filters take the past as zero. So if neither `initial` nor `deterministic` is set, series that
/// start far from zero get a level parameter, and the result lists that as [chosen](crate::FcvarFit::chosen).
///
/// There may be up to 30 series, each between 1e-100 and 1e100 in size. R's FCVAR defaults to a
/// level parameter and `d = b`.
#[derive(Debug, Clone, PartialEq)]
pub struct Fcvar {
    pub(crate) rank: usize,
    pub(crate) lags: usize,
    pub(crate) initial: usize,
    pub(crate) deterministic: Deterministic,
    pub(crate) is_initial_set: bool,
    pub(crate) is_deterministic_set: bool,
    pub(crate) auto_rank: bool,
    pub(crate) auto_lags: bool,
    pub(crate) d_range: (f64, f64),
    pub(crate) b_range: (f64, f64),
    pub(crate) allow_b_above_d: bool,
    pub(crate) constraints: Vec<OrderConstraint>,
    pub(crate) alpha_restrictions: Vec<Array2<f64>>,
    pub(crate) beta_restrictions: Vec<(Array2<f64>, Vec<f64>)>,
    pub(crate) known_beta: Option<Array2<f64>>,
    pub(crate) gamma_zeros: Vec<[usize; 3]>,
    pub(crate) selection: Selection,
    pub(crate) beta_uncertainty: BetaUncertainty,
}

impl Default for Fcvar {
    fn default() -> Self {
        Self {
            rank: 1,
            lags: 1,
            initial: 0,
            deterministic: Deterministic::None,
            is_initial_set: false,
            is_deterministic_set: false,
            auto_rank: false,
            auto_lags: false,
            d_range: (0.01, 2.0),
            b_range: (0.01, 2.0),
            allow_b_above_d: false,
            constraints: Vec::new(),
            alpha_restrictions: Vec::new(),
            beta_restrictions: Vec::new(),
            known_beta: None,
            gamma_zeros: Vec::new(),
            selection: Selection::Global,
            beta_uncertainty: BetaUncertainty::WhenWeak,
        }
    }
}

impl Fcvar {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the number of cointegrating relations.
    #[must_use]
    pub fn rank(self, rank: usize) -> Self {
        Self { rank, auto_rank: false, ..self }
    }

    /// Sets the number of `Gamma` matrices.
    #[must_use]
    pub fn lags(self, lags: usize) -> Self {
        Self { lags, auto_lags: false, ..self }
    }

    /// Takes the rank from the [tests](Self::rank_tests), at 5%. Where those have no table, it runs a
    /// bootstrap of 199 samples from seed 0.
    #[must_use]
    pub fn auto_rank(self) -> Self {
        Self { auto_rank: true, ..self }
    }

    /// Adds lags, up to 3, until the next is not significant at 1%. Each is tested at the rank that is
    /// set; in a table, or with [`auto_rank`](Self::auto_rank), at the rank found without it. The rule
    /// has no published source, and was checked by simulation.
    #[must_use]
    pub fn auto_lags(self) -> Self {
        Self { auto_lags: true, ..self }
    }

    /// Sets how many first rows enter the filters but not the likelihood. Without a level parameter,
    /// the results still depend on the origin of the series.
    #[must_use]
    pub fn initial(self, initial: usize) -> Self {
        Self { initial, is_initial_set: true, ..self }
    }

    /// Sets the deterministic terms.
    #[must_use]
    pub fn deterministic(self, deterministic: Deterministic) -> Self {
        Self { deterministic, is_deterministic_set: true, ..self }
    }

    /// Sets the bounds of `d`.
    #[must_use]
    pub fn d_range(self, low: f64, high: f64) -> Self {
        Self { d_range: (low, high), ..self }
    }

    /// Sets the bounds of `b`.
    #[must_use]
    pub fn b_range(self, low: f64, high: f64) -> Self {
        Self { b_range: (low, high), ..self }
    }

    /// Whether to drop the constraint `d >= b`.
    #[must_use]
    pub fn allow_b_above_d(self, allow_b_above_d: bool) -> Self {
        Self { allow_b_above_d, ..self }
    }

    /// Imposes `d = b`, so that the relations have order 0.
    #[must_use]
    pub fn equal_db(self) -> Self {
        self.restrict_db([1.0, -1.0], 0.0)
    }

    /// Fixes `d`, at a value within its bounds, in place of any earlier value.
    #[must_use]
    pub fn fix_d(self, d: f64) -> Self {
        self.fix([1.0, 0.0], d)
    }

    /// Fixes `b`, at a value within its bounds, in place of any earlier value.
    #[must_use]
    pub fn fix_b(self, b: f64) -> Self {
        self.fix([0.0, 1.0], b)
    }

    fn fix(mut self, weights: [f64; 2], value: f64) -> Self {
        self.constraints.retain(|earlier| !(earlier.equality && earlier.weights == weights));
        self.restrict_db(weights, value)
    }

    /// Imposes `weights[0] d + weights[1] b = value`, as well as any earlier constraint.
    #[must_use]
    pub fn restrict_db(mut self, weights: [f64; 2], value: f64) -> Self {
        self.constraints.push(OrderConstraint { weights, value, equality: true });
        self
    }

    /// Imposes `weights[0] d + weights[1] b >= value`, as well as any earlier constraint.
    #[must_use]
    pub fn bound_db(mut self, weights: [f64; 2], value: f64) -> Self {
        self.constraints.push(OrderConstraint { weights, value, equality: false });
        self
    }

    /// Fixes `beta`, with a row per series and a column per relation. `rho` stays free.
    #[must_use]
    pub fn known_beta(self, beta: Array2<f64>) -> Self {
        Self { known_beta: Some(beta), ..self }
    }

    /// Imposes `matrix vec(beta) = values`, where `vec` stacks the columns, and each column ends
    /// with its `rho` if there is a restricted constant. Earlier restrictions stay.
    #[must_use]
    pub fn restrict_beta(mut self, matrix: Array2<f64>, values: &[f64]) -> Self {
        self.beta_restrictions.push((matrix, values.to_vec()));
        self
    }

    /// Imposes `matrix vec(alpha) = 0`, where `vec` stacks the columns. Earlier restrictions stay.
    #[must_use]
    pub fn restrict_alpha(mut self, matrix: Array2<f64>) -> Self {
        self.alpha_restrictions.push(matrix);
        self
    }

    /// Sets one entry of `Gamma_lag` to zero. Lags count from 1, and rows and columns from 0.
    #[must_use]
    pub fn zero_gamma(mut self, lag: usize, row: usize, column: usize) -> Self {
        self.gamma_zeros.push([lag, row, column]);
        self
    }

    /// Sets the rule that chooses among peaks.
    #[must_use]
    pub fn selection(self, selection: Selection) -> Self {
        Self { selection, ..self }
    }

    /// Sets whether standard errors allow for `beta` being estimated.
    #[must_use]
    pub fn beta_uncertainty(self, beta_uncertainty: BetaUncertainty) -> Self {
        Self { beta_uncertainty, ..self }
    }

    pub(crate) fn restricts_relations(&self) -> bool {
        !self.alpha_restrictions.is_empty()
            || !self.beta_restrictions.is_empty()
            || self.known_beta.is_some()
    }
}
