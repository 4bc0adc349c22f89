use crate::coefficients::Operator;
use crate::error::check_output;
use crate::exponentials::{BLOCK, Kernel, MAX_HORIZON, OpenBlock, State, split_order};
use crate::integer::{self, Carry, MAX_ORDER};
use crate::{Error, FracDiff, Method};
use fts_core::{InputError, check};

/// The filter for data that arrive over time, with constant work per value and no window.
///
/// Within its horizon a stream is as accurate as [`Method::Auto`], and the way the data are cut
/// into chunks changes no bit (outputs below 1e-290 aside). Past the horizon it refuses. A long
/// horizon is cheap: 10^12 values take a sixth more work per value than 10^4.
///
/// ```
/// let mut stream = fracops::FracDiff::new(0.5)?.stream(3)?;
/// assert_eq!(stream.extend(&[1.0, 2.0])?, [1.0, 1.5]);
/// assert_eq!(stream.push(3.0)?, 1.875);
/// assert!(matches!(stream.push(4.0), Err(fracops::Error::HorizonSpent { .. })));
/// # Ok::<(), fracops::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Stream {
    d: f64,
    horizon: u64,
    position: u64,
    subtracted: f64,
    added: f64,
    /// Absent for a whole-number order.
    fractional: Option<Box<Fractional>>,
    passes: i32,
    carries: Vec<Carry>,
}

#[derive(Debug, Clone)]
struct Fractional {
    kernel: Kernel,
    state: State,
    block: OpenBlock,
}

impl FracDiff {
    /// A stream of [`apply`](Self::apply) that takes up to `horizon` values.
    ///
    /// # Errors
    /// `horizon` is 0 or above 2^40; `|d|` is above 1100; the mean is not finite; or the method is
    /// one that cannot stream.
    pub fn stream(&self, horizon: u64) -> Result<Stream, Error> {
        Ok(Stream { subtracted: self.mean, ..Stream::new(self, self.d, horizon)? })
    }

    /// A stream of [`invert`](Self::invert) that takes up to `horizon` values.
    ///
    /// # Errors
    /// As for [`stream`](Self::stream).
    pub fn inverse_stream(&self, horizon: u64) -> Result<Stream, Error> {
        Ok(Stream { added: self.mean, ..Stream::new(self, -self.d, horizon)? })
    }
}

impl Stream {
    fn new(filter: &FracDiff, d: f64, horizon: u64) -> Result<Self, Error> {
        if !matches!(filter.method, Method::Auto | Method::Exponentials) {
            return Err(Error::CannotStream { method: filter.method });
        }
        check::real("mean", filter.mean)?;
        let allowed = format_args!("within {MAX_ORDER} of 0 for a stream");
        check::parameter("d", filter.d, d.abs() <= MAX_ORDER, allowed)?;
        if !(1..=MAX_HORIZON).contains(&horizon) {
            let (argument, value) = ("horizon", horizon);
            return Err(
                InputError::CountOutOfRange { argument, value, min: 1, max: MAX_HORIZON }.into()
            );
        }
        let (fraction, passes) = split_order(d);
        let fractional = (fraction != 0.0).then(|| {
            let mut kernel = Kernel::new(horizon);
            kernel.set(Operator::Difference, fraction);
            Box::new(Fractional { kernel, state: State::default(), block: OpenBlock::default() })
        });
        let carries = vec![Carry::default(); passes.unsigned_abs() as usize];
        Ok(Self {
            d,
            horizon,
            position: 0,
            subtracted: 0.0,
            added: 0.0,
            fractional,
            passes,
            carries,
        })
    }

    /// How many values the stream has taken.
    pub fn position(&self) -> u64 {
        self.position
    }

    /// How many more it takes.
    pub fn remaining(&self) -> u64 {
        self.horizon - self.position
    }

    /// Every sum that the stream remembers. Stored streams hold these, so a change to the poles or
    /// the blocks must still resume from them.
    fn sums(&mut self) -> impl Iterator<Item = &mut f64> {
        let carries = self.carries.iter_mut().flat_map(|it| [&mut it.value, &mut it.lost]);
        let fractional = self.fractional.as_deref_mut().into_iter();
        carries.chain(fractional.flat_map(|it| it.state.sums().chain(it.block.sums())))
    }

    /// What [`resume`](Self::resume) needs besides the position.
    #[doc(hidden)]
    pub fn stored(&self) -> Vec<f64> {
        // An open block makes the position say how many blocks the state has taken in.
        let mut twin = self.clone();
        twin.fractional.as_mut().map(|fractional| fractional.peek());
        twin.sums().map(|sum| *sum).collect()
    }

    /// Makes a new stream go on from where one with the same settings was [`stored`](Self::stored).
    ///
    /// # Errors
    /// The settings differ.
    #[doc(hidden)]
    pub fn resume(&mut self, position: u64, stored: &[f64]) -> Result<(), Error> {
        check::same_len("the stored stream", stored.len(), self.sums().count())?;
        self.position = 0;
        self.reserve(position)?;
        self.sums().zip(stored).for_each(|(sum, value)| *sum = *value);
        if let Some(Fractional { state, block, .. }) = self.fractional.as_deref_mut() {
            state.place_after(position / BLOCK as u64 + 1);
            (block.filled, block.open) = ((position % BLOCK as u64) as usize, true);
        }
        Ok(())
    }

    /// Filters the next value.
    ///
    /// # Errors
    /// As for [`extend_into`](Self::extend_into).
    #[inline]
    pub fn push(&mut self, x: f64) -> Result<f64, Error> {
        check::real("x", x)?;
        self.reserve(1)?;
        let x = x - self.subtracted;
        let mut out = [self.fractional.as_mut().map_or(x, |fractional| fractional.push(x))];
        self.finish(&mut out);
        if out[0].is_finite() { Ok(out[0]) } else { Err(Error::Overflow { d: self.d }) }
    }

    /// What [`push`](Self::push) would return for a value that adds nothing (0, or the mean being
    /// subtracted), without taking it. Minus this is the fractional lag, which a recursion needs
    /// before it knows the next value.
    ///
    /// # Errors
    /// The horizon is spent, or the result overflows.
    pub fn peek(&mut self) -> Result<f64, Error> {
        self.check_room(1)?;
        let mut out = [self.fractional.as_mut().map_or(0.0, |fractional| fractional.peek())];
        for mut carry in self.carries.iter().copied() {
            integer::pass(self.passes, &mut out, &mut carry);
        }
        Some(out[0] + self.added)
            .filter(|value| value.is_finite())
            .ok_or(Error::Overflow { d: self.d })
    }

    /// Filters the next values.
    ///
    /// # Errors
    /// As for [`extend_into`](Self::extend_into).
    pub fn extend(&mut self, x: &[f64]) -> Result<Vec<f64>, Error> {
        let mut out = check::zeros("x", x.len())?;
        self.extend_into(x, &mut out)?;
        Ok(out)
    }

    /// Filters the next values into `out`, without allocating.
    ///
    /// # Errors
    /// A value is not finite, `out` is not as long as `x`, or the values would pass the horizon:
    /// the stream then takes none of them, and can go on. After [`Error::Overflow`] it cannot.
    pub fn extend_into(&mut self, x: &[f64], out: &mut [f64]) -> Result<(), Error> {
        check::same_len("out", out.len(), x.len())?;
        check::finite("x", x)?;
        self.reserve(x.len() as u64)?;
        let mut buffer = [0.0; 64 * BLOCK];
        for (x, out) in x.chunks(buffer.len()).zip(out.chunks_mut(buffer.len())) {
            let centred = &mut buffer[..x.len()];
            centred.iter_mut().zip(x).for_each(|(slot, value)| *slot = value - self.subtracted);
            match &mut self.fractional {
                Some(fractional) => fractional.extend(centred, out),
                None => out.copy_from_slice(centred),
            }
            self.finish(out);
        }
        check_output(self.d, x, out)
    }

    #[inline]
    fn reserve(&mut self, count: u64) -> Result<(), Error> {
        self.check_room(count).map(|()| self.position += count)
    }

    #[inline]
    fn check_room(&self, count: u64) -> Result<(), Error> {
        if count > self.remaining() {
            return Err(Error::HorizonSpent { horizon: self.horizon, remaining: self.remaining() });
        }
        Ok(())
    }

    #[inline]
    fn finish(&mut self, out: &mut [f64]) {
        self.carries.iter_mut().for_each(|carry| integer::pass(self.passes, out, carry));
        out.iter_mut().for_each(|value| *value += self.added);
    }
}

impl Fractional {
    fn push(&mut self, value: f64) -> f64 {
        self.state.push(&self.kernel, &mut self.block, Some(value))
    }

    fn peek(&mut self) -> f64 {
        self.state.push(&self.kernel, &mut self.block, None)
    }

    /// Closes the open block, sweeps the whole blocks, and opens a new one with the rest.
    fn extend(&mut self, x: &[f64], out: &mut [f64]) {
        let start = self.block.room().min(x.len());
        let end = start + (x.len() - start) / BLOCK * BLOCK;
        (0..start).for_each(|t| out[t] = self.push(x[t]));
        if start < end {
            self.state.sweep(&self.kernel, &x[start..end], &mut out[start..end]);
        }
        (end..x.len()).for_each(|t| out[t] = self.push(x[t]));
    }
}
