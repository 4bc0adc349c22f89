use crate::coefficients::Operator;
use crate::direct::Direct;
use crate::error::{Error, check_output};
use crate::exponentials::{Kernel, State, split_order};
use crate::fft::Fft;
use crate::integer::{self, MAX_ORDER, OVERFLOW_LAG};
use fts_core::{check, simd};

/// How the convolution is computed. A whole-number `d` needs no convolution: every method then
/// takes plain differences or cumulative sums.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// [`Direct`](Self::Direct) for a few hundred values, and then
    /// [`Exponentials`](Self::Exponentials).
    ///
    /// The error of each output is below 1e-14 of the sum of its absolute terms for `d` in
    /// `[-0.5, 1.5]`, and below 1e-12 for `|d| <= 2.5`.
    #[default]
    Auto,
    /// The sum as it is defined, in O(n²) time.
    Direct,
    /// Jensen and Nielsen's (2014) convolution by FFT, in O(n log n) time and about 12n values of
    /// memory.
    ///
    /// The FFT spreads its rounding errors over all outputs, so the early ones of a growing series lose
    /// digits, and all of them once `d` is far below -1. That is why `Auto` never picks it.
    Fft,
    /// A sum of some 50 to 100 geometric filters, each with one number of state. The time per value
    /// hardly grows with n, and it needs under 100 kB of memory.
    Exponentials,
}

impl Method {
    fn resolve(self, n: usize) -> Self {
        // Where the two were measured to cross, with a new d at each call.
        let longest_direct = || match simd::lanes() {
            8 => 220,
            4 => 240,
            _ => 260,
        };
        match self {
            Self::Auto if n <= longest_direct() => Self::Direct,
            Self::Auto => Self::Exponentials,
            named => named,
        }
    }
}

#[derive(Debug, Clone)]
enum Engine {
    Direct(Direct),
    Fft(Box<Fft>),
    Exponentials(Kernel),
}

/// The filters for series of up to `n` values, for use in loops.
///
/// After [`Plan::new`], no call allocates, whatever the order or the data. Calls that repeat the
/// last order skip its set-up. Clone a plan for each thread.
///
/// ```
/// let x = [1.0, 2.0, 3.0, 4.0];
/// let mut plan = fracops::Plan::new(x.len())?;
/// let mut out = [0.0; 4];
/// for d in [0.3, 0.4, 0.5] {
///     plan.apply_into(d, &x, &mut out)?;
/// }
/// assert_eq!(out, [1.0, 1.5, 1.875, 2.1875]);
/// # Ok::<(), fracops::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Plan {
    max_len: usize,
    engine: Engine,
    /// What the engine is set to.
    current: Option<(Operator, f64)>,
    /// Whether a long series may take several threads, which allocates.
    pub(crate) is_shared: bool,
}

impl Plan {
    /// Plans for series of up to `n` values with [`Method::Auto`].
    ///
    /// # Errors
    /// `n` is 0 or above 2^31.
    pub fn new(n: usize) -> Result<Self, Error> {
        Self::with_method(n, Method::Auto)
    }

    /// Plans for series of up to `n` values with the given method.
    ///
    /// # Errors
    /// `n` is 0 or above 2^31 (2^28 for [`Method::Fft`]), or the memory cannot be allocated.
    pub fn with_method(n: usize, method: Method) -> Result<Self, Error> {
        check::count("n", n, 1..=check::MAX_VALUES)?;
        let engine = match method.resolve(n) {
            Method::Direct => Engine::Direct(Direct::new(n)?),
            Method::Fft => Engine::Fft(Box::new(Fft::new(n)?)),
            Method::Auto | Method::Exponentials => Engine::Exponentials(Kernel::new(n as u64)),
        };
        Ok(Self { max_len: n, engine, current: None, is_shared: false })
    }

    /// The longest series that the plan takes.
    pub fn max_len(&self) -> usize {
        self.max_len
    }

    /// The method in use; never [`Method::Auto`].
    pub fn method(&self) -> Method {
        match self.engine {
            Engine::Direct(_) => Method::Direct,
            Engine::Fft(_) => Method::Fft,
            Engine::Exponentials(_) => Method::Exponentials,
        }
    }

    /// Writes `(1-L)^d x` to `out`.
    ///
    /// # Errors
    /// `d` or a value of `x` is not finite; `x` is empty or longer than the plan; `out` is not as
    /// long as `x`; or the result overflows. `out` then holds no result, and the plan stays usable.
    pub fn apply_into(&mut self, d: f64, x: &[f64], out: &mut [f64]) -> Result<(), Error> {
        self.run(Operator::Difference, d, x, out)
    }

    /// Writes `(1-L)^(-d) x` to `out`, which undoes [`apply_into`](Self::apply_into).
    ///
    /// # Errors
    /// As for [`apply_into`](Self::apply_into).
    pub fn invert_into(&mut self, d: f64, x: &[f64], out: &mut [f64]) -> Result<(), Error> {
        check::real("d", d)?;
        self.run(Operator::Difference, -d, x, out).map_err(|error| match error {
            Error::Overflow { .. } => Error::Overflow { d },
            other => other,
        })
    }

    /// Writes the fractional lag `L_d x = x - (1-L)^d x` to `out`.
    ///
    /// # Errors
    /// As for [`apply_into`](Self::apply_into).
    pub fn lag_into(&mut self, d: f64, x: &[f64], out: &mut [f64]) -> Result<(), Error> {
        self.run(Operator::Lag, d, x, out)
    }

    pub(crate) fn run(
        &mut self,
        operator: Operator,
        d: f64,
        x: &[f64],
        out: &mut [f64],
    ) -> Result<(), Error> {
        check::real("d", d)?;
        check::min_len("x", x.len(), 1)?;
        check::count("x.len()", x.len(), 1..=self.max_len)?;
        check::same_len("out", out.len(), x.len())?;
        if d.abs() > MAX_ORDER {
            return huge_order(operator, d, x, out);
        }
        let splits = d.fract() == 0.0 || self.method() == Method::Exponentials;
        let (fraction, passes) = if splits { split_order(d) } else { (d, 0) };
        match (fraction == 0.0, operator) {
            (true, Operator::Difference) => out.copy_from_slice(x),
            (true, Operator::Lag) => out.fill(0.0),
            (false, _) => self.convolve(operator, fraction, x, out),
        }
        match operator {
            Operator::Difference => integer::shift_difference(passes, out),
            Operator::Lag => integer::shift_lag(passes, x, out),
        }
        if operator == Operator::Lag && d == 0.0 {
            // The one filter that reads none of its input.
            check::finite("x", x)?;
        }
        check_output(d, x, out)
    }

    fn convolve(&mut self, operator: Operator, d: f64, x: &[f64], out: &mut [f64]) {
        if self.current.replace((operator, d)) != Some((operator, d)) {
            match &mut self.engine {
                Engine::Direct(direct) => operator.coefficients_into(d, direct.weights_mut()),
                Engine::Fft(fft) => fft.set(operator, d),
                Engine::Exponentials(kernel) => kernel.set(operator, d),
            }
        }
        match &mut self.engine {
            Engine::Direct(direct) => direct.apply(x, out),
            Engine::Fft(fft) => fft.apply(x, out),
            #[cfg(feature = "rayon")]
            Engine::Exponentials(kernel) if self.is_shared => {
                crate::exponentials::sweep_shared(kernel, x, out)
            }
            Engine::Exponentials(kernel) => State::default().sweep(kernel, x, out),
        }
    }
}

/// Only a short series survives such an order, so the plain sum serves.
#[cold]
fn huge_order(operator: Operator, d: f64, x: &[f64], out: &mut [f64]) -> Result<(), Error> {
    check::finite("x", x)?;
    let mut weights = [0.0; OVERFLOW_LAG];
    let weights = weights.get_mut(..x.len()).ok_or(Error::Overflow { d })?;
    operator.coefficients_into(d, weights);
    for (t, slot) in out.iter_mut().enumerate() {
        *slot = x[..=t].iter().rev().zip(&*weights).map(|(value, weight)| value * weight).sum();
    }
    check_output(d, x, out)
}
