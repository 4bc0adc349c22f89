//! The engines that turn standard draws into fractional noise.
//!
//! An engine's inputs are dated shocks, one per period and series, and normal draws with no date.

mod aggregation;
mod dense;
mod innovations;
mod levinson;
mod liouville;
mod moving_average;
mod spectral;
mod two_pass;
mod wavelet;

pub(crate) use aggregation::Aggregation;
pub(crate) use dense::Dense;
pub(crate) use innovations::Innovations;
pub(crate) use levinson::Levinson;
pub(crate) use liouville::Liouville;
pub(crate) use moving_average::MovingAverage;
pub(crate) use spectral::Spectral;
pub(crate) use wavelet::Wavelet;

use crate::Error;

#[derive(Debug, Clone)]
pub(crate) enum Noise {
    MovingAverage(MovingAverage),
    Innovations(Innovations),
    Levinson(Levinson),
    Spectral(Spectral),
    Wavelet(Box<Wavelet>),
    Liouville(Box<Liouville>),
    Dense(Dense),
    /// Aggregation draws for itself, and takes no inputs.
    Aggregation(Aggregation),
}

impl Noise {
    /// The dated shocks per series. The last one is that of the last output.
    pub(crate) fn dated(&self) -> usize {
        match self {
            Self::MovingAverage(engine) => engine.dates(),
            Self::Innovations(engine) => engine.dates(),
            Self::Levinson(engine) => engine.dates(),
            _ => 0,
        }
    }

    pub(crate) fn undated(&self) -> usize {
        match self {
            Self::MovingAverage(engine) => engine.draws(),
            Self::Spectral(engine) => engine.draws(),
            Self::Wavelet(engine) => engine.draws(),
            Self::Liouville(engine) => engine.draws(),
            Self::Dense(engine) => engine.draws(),
            _ => 0,
        }
    }

    pub(crate) fn run(
        &mut self,
        dated: &[f64],
        undated: &[f64],
        out: &mut [f64],
    ) -> Result<(), Error> {
        match self {
            Self::MovingAverage(engine) => engine.run(dated, undated, out)?,
            Self::Innovations(engine) => engine.run(dated, out)?,
            Self::Levinson(engine) => engine.run(dated, out),
            Self::Spectral(engine) => {
                let mut given = undated.iter();
                engine.run(
                    &mut |draws| draws.iter_mut().zip(&mut given).for_each(|(d, g)| *d = *g),
                    out,
                );
            }
            Self::Wavelet(engine) => engine.run(undated, out)?,
            Self::Liouville(engine) => engine.run(undated, out),
            Self::Dense(engine) => engine.run(undated, out),
            Self::Aggregation(_) => {}
        }
        Ok(())
    }
}
