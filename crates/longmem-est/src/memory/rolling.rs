use crate::{Error, MemoryFit, Warning, parallel};
use fts_core::{Interrupt, check};
use std::ops::{ControlFlow, Range};
use std::sync::Arc;

/// Progress is reported this many times.
const REPORTS: usize = 100;
/// The fewest windows between reports, so that the threads have work to share.
const MIN_BATCH: usize = 16;

type Progress = dyn Fn(u64, u64) -> ControlFlow<()> + Send + Sync;

/// Applies an estimator or a test to windows that move along a series, in parallel.
///
/// ```
/// use longmem_est::{Rolling, TwoStepElw};
///
/// let x = fbm_sim::Arfima::new(0.3)?.plan(2000)?.sample(&mut fbm_sim::stream(1, 0))?;
/// let windows = Rolling::new(500).step(100).apply(&x, |part| TwoStepElw::new().fit(part))?;
/// assert_eq!(windows.len(), 16);
/// assert_eq!(windows[1].rows(), 100..600);
/// println!("{}", windows[1].result()?.d());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Rolling {
    window: usize,
    step: usize,
    progress: Option<Arc<Progress>>,
}

/// One window of a [`Rolling`] analysis.
#[derive(Debug, Clone, PartialEq)]
pub struct Window<T> {
    rows: Range<usize>,
    result: Result<T, Error>,
}

impl<T> Window<T> {
    /// The positions that it covers, from 0.
    pub fn rows(&self) -> Range<usize> {
        self.rows.clone()
    }

    /// The result in this window.
    ///
    /// # Errors
    /// Why this window has none, such as a stretch where the series is constant.
    pub fn result(&self) -> Result<&T, Error> {
        self.result.as_ref().map_err(Error::clone)
    }
}

impl Window<MemoryFit> {
    /// The code and a sentence for each kind of trouble in `windows`, with how many have it.
    ///
    /// A few windows of any long series fail a test of the data, or have a second minimum, by chance.
    /// Such a warning is listed only if over a tenth of the windows have it.
    pub fn sum_up(windows: &[Self]) -> Vec<(&'static str, String)> {
        const CHANCE: [&str; 6] = [
            "seasonal",
            "cycle",
            "rises-with-bandwidth",
            "falls-with-bandwidth",
            "not-fgn",
            "rival-optimum",
        ];
        let mut kinds: Vec<(&'static str, usize, String)> = Vec::new();
        let mut warn = |code: &'static str, first: &dyn Fn() -> String| match kinds
            .iter_mut()
            .find(|kind| kind.0 == code)
        {
            Some(kind) => kind.1 += 1,
            None => kinds.push((code, 1, first())),
        };
        for window in windows {
            let warnings = match &window.result {
                Ok(fit) => fit.warnings(),
                Err(error) => {
                    warn("no-estimate", &|| format!("have no estimate, the first because {error}"));
                    continue;
                }
            };
            for (at, warning) in warnings.iter().enumerate() {
                let in_whole = || match *warning {
                    Warning::Outlier { index, .. } => {
                        Warning::outlier_at(window.rows.start + index)
                    }
                    _ => warning.clone(),
                };
                if warnings[..at].iter().all(|earlier| earlier.code() != warning.code()) {
                    warn(warning.code(), &|| {
                        format!("have a warning like the first one's: {}", in_whole())
                    });
                }
            }
        }
        kinds.retain(|(code, count, _)| !CHANCE.contains(code) || 10 * count > windows.len());
        let sentence =
            |(code, count, first)| (code, format!("{count} of {} windows {first}", windows.len()));
        kinds.into_iter().map(sentence).collect()
    }
}

impl Rolling {
    /// Windows of this many values, one position apart.
    pub fn new(window: usize) -> Self {
        Self { window, step: 1, progress: None }
    }

    /// Sets the distance between windows. The first starts at the first value.
    #[must_use]
    pub fn step(self, step: usize) -> Self {
        Self { step, ..self }
    }

    /// Calls `report(done, total)` now and then on the calling thread. `Break` cancels.
    #[must_use]
    pub fn progress(
        self,
        report: impl Fn(u64, u64) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        Self { progress: Some(Arc::new(report)), ..self }
    }

    /// Runs `analyse` on each window. A window that fails keeps its error, and the rest go on.
    ///
    /// # Errors
    /// The window is empty or longer than `x`; the step is 0; a value is not finite; the callback
    /// cancelled; or every window failed, as with a bad setting.
    pub fn apply<T: Send>(
        &self,
        x: &[f64],
        analyse: impl Fn(&[f64]) -> Result<T, Error> + Sync,
    ) -> Result<Vec<Window<T>>, Error> {
        check::min_len("x", x.len(), 1)?;
        check::count("window", self.window, 1..=x.len())?;
        check::count("step", self.step, 1..=usize::MAX)?;
        check::finite("x", x)?;
        let total = (x.len() - self.window) / self.step + 1;
        // The results may own further memory, and callers tabulate them.
        check::room("window", total * (size_of::<Window<T>>() / 8 + 32))?;
        let mut windows = Vec::with_capacity(total);
        while windows.len() < total {
            let batch = windows.len()..total.min(windows.len() + (total / REPORTS).max(MIN_BATCH));
            windows.extend(parallel::map(batch, |index| {
                let rows = index * self.step..index * self.step + self.window;
                let result = match Interrupt::is_pending() {
                    true => Err(Error::Cancelled),
                    false => analyse(&x[rows.clone()]),
                };
                Window { result, rows }
            }));
            let cancels =
                |report: &Arc<Progress>| report(windows.len() as u64, total as u64).is_break();
            if Interrupt::is_pending() || self.progress.as_ref().is_some_and(cancels) {
                return Err(Error::Cancelled);
            }
        }
        match &windows[0].result {
            Err(error) if windows.iter().all(|window| window.result.is_err()) => Err(error.clone()),
            _ => Ok(windows),
        }
    }
}

impl std::fmt::Debug for Rolling {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Rolling")
            .field("window", &self.window)
            .field("step", &self.step)
            .finish_non_exhaustive()
    }
}
