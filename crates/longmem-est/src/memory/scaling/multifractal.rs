use super::design::{Design, design_setters};
use super::slope;
use super::windows::{Profile, Windows};
use crate::memory::diagnostics::Diagnosis;
use crate::{Error, MonteCarlo, SeriesKind, Warning};
use fts_core::fft::{Complex64, RealFft};
use fts_core::format::{self, or_dash};
use fts_core::{check, moments, normal, simd};
use std::fmt;

const MAX_MOMENTS: usize = 1000;
const LARGEST_MOMENT: f64 = 100.0;
/// A window with less than this share of its scale's median variance decides the negative moments.
const NEARLY_FLAT: f64 = 1e-6;

/// Multifractal detrended fluctuation analysis, or MFDFA (Kantelhardt and others 2002).
///
/// The summed increments are cut into windows of each scale, from the start and again from the end.
/// With `u` half the logarithm of a window's mean squared residual about its polynomial,
///
/// ```text
/// log F_q = log(mean exp(q u)) / q,    log F_0 = mean u
/// h = slope of log F_q in log scale,    tau = q h - 1,    f = q alpha - tau
/// ```
///
/// `alpha` is the exact derivative of `tau`: the slope of the mean of `u` under the weights
/// `exp(q u)`. The width of the spectrum alone is no evidence of multifractality: white noise of
/// 1,000 values gives about 0.1. [`surrogates`](Self::surrogates) tests it.
///
/// | Setting | Default | Range |
/// |---|---|---|
/// | [`q`](Self::q) | -4, -3 and so on to 4 | up to 1,000 values from -100 to 100 |
/// | [`order`](Self::order) | 1 | 1 to 10 |
/// | [`scales`](Self::scales) | 12, evenly spaced in the log, from 16 to `n / 4` | 3 or more, each from `order + 2` to n |
/// | [`surrogates`](Self::surrogates) | none | |
///
/// The fluctuations equal those of the Python packages MFDFA and fathon. `h(2)` differs from the
/// estimate of [`Dfa`](crate::Dfa), which starts at the scale 8 and cuts from the start alone.
///
/// ```
/// use longmem_est::{Multifractal, SeriesKind};
///
/// let x = fbm_sim::Fgn::new(0.7)?.plan(10_000)?.sample(&mut fbm_sim::stream(1, 0))?;
/// let fit = Multifractal::new(SeriesKind::Increments).q(&[-2.0, 2.0]).fit(&x)?;
/// assert!(fit.h().iter().all(|h| (h.unwrap() - 0.7).abs() < 0.08));
/// # Ok::<(), longmem_est::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Multifractal {
    design: Design,
    q: Vec<f64>,
    surrogates: Option<MonteCarlo>,
}

/// What one scale gives for each `q`: `log F_q`, and the weighted mean of `u`. Neither is finite for
/// `q <= 0` if a window is flat.
fn moments_at(variances: &[f64], rounding: f64, q: &[f64]) -> Vec<[f64; 2]> {
    let mut kept = variances.to_vec();
    kept.retain(|&variance| variance > rounding);
    let u = Vec::from_iter(kept.iter().map(|variance| variance.ln() / 2.0));
    let (least, most) =
        u.iter().fold((f64::MAX, f64::MIN), |(least, most), &u| (least.min(u), most.max(u)));
    let (mut weights, mut moments) = (vec![0.0; u.len()], vec![[f64::NAN; 2]; q.len()]);
    let ones = vec![1.0; u.len()];
    let first_positive = q.partition_point(|&q| q <= 0.0);
    let negative = (0..first_positive).rev().filter(|_| u.len() == variances.len());
    let sides: [(f64, Vec<usize>); 2] =
        [(most, (first_positive..q.len()).collect()), (least, negative.collect())];
    // The weights are measured from the largest. Going out from q = 0, each is the last one times a
    // factor, and evenly spaced moments share that factor.
    for (origin, positions) in sides {
        let (mut last, mut step, mut factors) = (0.0, 0.0, Vec::new());
        weights.copy_from_slice(&ones);
        for at in positions {
            if q[at] == 0.0 {
                moments[at] = [moments::mean(&u); 2];
                continue;
            }
            if q[at] - last != step {
                step = q[at] - last;
                let unit = (2.0 * origin).exp();
                factors = match step {
                    1.0 => kept.iter().map(|variance| (variance / unit).sqrt()).collect(),
                    -1.0 => kept.iter().map(|variance| (unit / variance).sqrt()).collect(),
                    _ => u.iter().map(|u| (step * (u - origin)).exp()).collect(),
                };
            }
            last = q[at];
            simd::multiply(&mut weights, &factors);
            let total = simd::dot(&weights, &ones);
            let mut log_mean = (total / variances.len() as f64).ln();
            if q[at].abs() < 1e-3 && u.len() == variances.len() {
                // Near q = 0 the weights differ from 1 by less than rounding would keep.
                log_mean = moments::mean(&Vec::from_iter(
                    u.iter().map(|u| (q[at] * (u - origin)).exp_m1()),
                ))
                .ln_1p();
            }
            moments[at] = [origin + log_mean / q[at], simd::dot(&weights, &u) / total];
        }
    }
    moments
}

/// The slope across the scales of part `part` of the moments at the `q` in position `at`.
fn exponent(scales: &[usize], moments: &[Vec<[f64; 2]>], at: usize, part: usize) -> Option<f64> {
    Some(slope(scales, &Vec::from_iter(moments.iter().map(|row| row[at][part]))))
        .filter(|slope| slope.is_finite())
}

/// The first `alpha` less the last.
fn width(scales: &[usize], moments: &[Vec<[f64; 2]>]) -> Option<f64> {
    Some(exponent(scales, moments, 0, 1)? - exponent(scales, moments, moments[0].len() - 1, 1)?)
}

fn has_nearly_flat_window(mut variances: Vec<f64>, mean: f64) -> bool {
    let least = variances.iter().copied().fold(f64::MAX, f64::min);
    let middle = variances.len() / 2;
    // The median is at most twice the mean, which is quicker to find.
    least < 2.0 * NEARLY_FLAT * mean
        && least < NEARLY_FLAT * *variances.select_nth_unstable_by(middle, f64::total_cmp).1
}

impl Multifractal {
    /// The default settings, for a series of this kind.
    pub fn new(kind: SeriesKind) -> Self {
        Self { design: Design::new(kind), q: (-4..=4).map(f64::from).collect(), surrogates: None }
    }

    /// Sets the orders of the moments. The result has them rising, each once.
    #[must_use]
    pub fn q(self, q: &[f64]) -> Self {
        Self { q: q.to_vec(), ..self }
    }

    /// Ranks the width among this many copies of the series with random Fourier phases, which keep
    /// its autocorrelations and nothing else. Heavy tails alone make that test reject.
    #[must_use]
    pub fn surrogates(self, surrogates: MonteCarlo) -> Self {
        Self { surrogates: Some(surrogates), ..self }
    }

    design_setters!();

    /// Estimates the spectrum.
    ///
    /// # Errors
    /// `x` has fewer than 100 values, holds one that is not finite, or does not fluctuate at some
    /// scale; a setting is out of range; or the simulation was cancelled.
    pub fn fit(&self, x: &[f64]) -> Result<MultifractalFit, Error> {
        let mut q = self.q.clone();
        check::count("the number of moments", q.len(), 1..=MAX_MOMENTS)?;
        q.iter().try_for_each(|&q| {
            check::parameter("q", q, q.abs() <= LARGEST_MOMENT, "from -100 to 100")
        })?;
        q.sort_by(f64::total_cmp);
        q.dedup();
        if q.len() == 1 && self.surrogates.is_some() {
            return Err(Error::Unsupported {
                reason: "surrogates test the width of the spectrum, which needs two or more q",
            });
        }
        let ((sample, increments), (scales, windows)) =
            (self.design.samples(x)?, self.design.windows(x.len())?);
        let increments = increments.as_ref().unwrap_or(&sample);
        let profile = Profile::new(&increments.values);

        let (mut moments, mut is_flat, mut is_nearly_flat) = (Vec::new(), false, false);
        let mut means = Vec::new();
        for (windows, &scale) in windows.iter().zip(&scales) {
            let variances = windows.variances(&profile, true);
            let flat = variances.iter().filter(|&&variance| variance <= profile.rounding).count();
            if flat == variances.len() {
                return Err(Error::NoFluctuation { scale });
            }
            let mean = moments::mean(&variances);
            means.push(mean);
            moments.push(moments_at(&variances, profile.rounding, &q));
            (is_flat, is_nearly_flat) =
                (is_flat || flat > 0, is_nearly_flat || has_nearly_flat_window(variances, mean));
        }
        let mut warnings = Diagnosis::screen(&sample)?;
        warnings.extend(self.design.doubt_of_kind(&scales, &means));
        warnings.extend(match is_flat {
            true => Warning::doubt("flat-window", q[0] <= 0.0, "the series is flat over a whole window, so the moments q <= 0 do not exist; use larger --scales, or positive --q"),
            false => Warning::doubt("flat-window", q[0] < 0.0 && is_nearly_flat, "the series is all but flat over a whole window, which alone decides the negative moments; use larger --scales, or positive --q"),
        });

        let width = width(&scales, &moments);
        let tested = self.surrogates.as_ref().zip(width);
        let p_value = tested.map(|(study, width)| {
            p_value(&increments.values, (&scales, &windows), &q, width, study)
        });
        let in_units =
            |log: f64| Some(log.exp() * increments.scale).filter(|value| value.is_normal());
        Ok(MultifractalFit {
            n: x.len(),
            order: self.design.order,
            fluctuations: moments
                .iter()
                .map(|row| row.iter().map(|moment| in_units(moment[0])).collect())
                .collect(),
            h: (0..q.len()).map(|at| exponent(&scales, &moments, at, 0)).collect(),
            alpha: (0..q.len()).map(|at| exponent(&scales, &moments, at, 1)).collect(),
            p_value: p_value.transpose()?,
            surrogates: self.surrogates.as_ref().map(|study| (study.replications(), study.seed())),
            width,
            scales,
            q,
            warnings,
        })
    }
}

/// The share of series with random phases whose width reaches the `observed` one, which counts too.
fn p_value(
    x: &[f64],
    (scales, windows): (&[usize], &[Windows]),
    q: &[f64],
    observed: f64,
    study: &MonteCarlo,
) -> Result<f64, Error> {
    let fft = RealFft::new(x.len())?;
    check::room("x", 3 * fft.own_values())?;
    let mut fft = fft.with_inverse();
    let (sums, ends) = (fft.forward(x).to_vec(), [q[0], q[q.len() - 1]]);
    check::room("x", study.threads() * (fft.own_values() + 5 * x.len()))?;
    let workspace = || (fft.clone(), vec![0.0; 2 * sums.len()]);
    let widths = study.run(1, workspace, |(fft, draws), _, rng, out| {
        // The direction of a pair of normals is a uniform phase. The frequency pi has only a sign.
        normal::fill_normal(rng, draws);
        for (j, (slot, [re, im])) in
            fft.spectrum_mut().iter_mut().zip(draws.as_chunks().0).enumerate()
        {
            let turn = Complex64::new(*re, if 2 * j == x.len() { 0.0 } else { *im });
            *slot = sums[j] * turn / turn.norm_sqr().sqrt();
        }
        let profile = Profile::new(fft.inverse());
        let moments = windows
            .iter()
            .map(|windows| moments_at(&windows.variances(&profile, true), profile.rounding, &ends));
        out[0] = width(scales, &Vec::from_iter(moments)).unwrap_or(f64::INFINITY);
        Ok::<_, fbm_sim::Error>(())
    })?;
    Ok((1 + widths.iter().filter(|&&width| width >= observed).count()) as f64
        / (1 + widths.len()) as f64)
}

/// The outcome of [`Multifractal`]. Its `Display` is the summary.
///
/// A value is `None` for `q <= 0` if the series is flat over a whole window.
#[derive(Debug, Clone, PartialEq)]
pub struct MultifractalFit {
    n: usize,
    order: usize,
    scales: Vec<usize>,
    q: Vec<f64>,
    fluctuations: Vec<Vec<Option<f64>>>,
    h: Vec<Option<f64>>,
    alpha: Vec<Option<f64>>,
    width: Option<f64>,
    p_value: Option<f64>,
    surrogates: Option<(u64, u64)>,
    warnings: Vec<Warning>,
}

impl MultifractalFit {
    /// The lengths of the windows.
    pub fn scales(&self) -> &[usize] {
        &self.scales
    }

    /// The orders of the moments, rising.
    pub fn q(&self) -> &[f64] {
        &self.q
    }

    /// `F_q` in the units of the series, with a row for each scale.
    pub fn fluctuations(&self) -> &[Vec<Option<f64>>] {
        &self.fluctuations
    }

    /// The generalised Hurst exponent at each `q`.
    pub fn h(&self) -> &[Option<f64>] {
        &self.h
    }

    /// The strength of the singularities at each `q`.
    pub fn alpha(&self) -> &[Option<f64>] {
        &self.alpha
    }

    /// The first `alpha` less the last.
    pub fn width(&self) -> Option<f64> {
        self.width
    }

    /// The p-value of the width, if surrogates were asked for.
    pub fn p_value(&self) -> Option<f64> {
        self.p_value
    }

    /// The number of observations.
    pub fn n(&self) -> usize {
        self.n
    }

    /// The degree of each window's polynomial.
    pub fn order(&self) -> usize {
        self.order
    }

    /// Reasons to doubt the result.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The mass exponent `q h - 1` at each `q`.
    pub fn tau(&self) -> Vec<Option<f64>> {
        self.q.iter().zip(&self.h).map(|(q, h)| Some(q * (*h)? - 1.0)).collect()
    }

    /// The singularity spectrum `q alpha - tau` at each `q`.
    pub fn f(&self) -> Vec<Option<f64>> {
        self.q
            .iter()
            .zip(&self.alpha)
            .zip(self.tau())
            .map(|((q, alpha), tau)| Some(q * (*alpha)? - tau?))
            .collect()
    }

    /// The seed of the surrogates.
    pub fn seed(&self) -> Option<u64> {
        self.surrogates.map(|(_, seed)| seed)
    }
}

impl fmt::Display for MultifractalFit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "Multifractal detrended fluctuation analysis, order {}", self.order)?;
        writeln!(f, "  {:>7} {:>9} {:>9} {:>9} {:>9}", "q", "h", "tau", "alpha", "f")?;
        let columns = [self.h.clone(), self.tau(), self.alpha.clone(), self.f()];
        for (at, q) in self.q.iter().enumerate() {
            let [h, tau, alpha, dimension] =
                columns.each_ref().map(|column| or_dash(column[at], 4));
            writeln!(f, "  {q:>7} {h:>9} {tau:>9} {alpha:>9} {dimension:>9}")?;
        }
        writeln!(f, "  width         {}", or_dash(self.width, 4))?;
        if let Some((p_value, (count, seed))) = self.p_value.zip(self.surrogates) {
            writeln!(
                f,
                "  p-value       {}, among {count} surrogates of seed {seed}",
                format::p_value(p_value)
            )?;
        }
        writeln!(
            f,
            "  scales        {} from {} to {}",
            self.scales.len(),
            self.scales[0],
            self.scales[self.scales.len() - 1]
        )?;
        writeln!(f, "  observations  {}", self.n)?;
        f.write_str(match self.p_value {
            Some(_) => "Width alone is no evidence of multifractality, and heavy tails alone give a small p-value.",
            None => "Width alone is no evidence of multifractality: white noise has some, and heavy tails more. Test it with --surrogates 199.",
        })?;
        self.warnings.iter().try_for_each(|warning| write!(f, "\nWarning: {warning}"))
    }
}
