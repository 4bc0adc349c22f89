//! Allocations that follow the size of a file. They fail with an error, where Rust's own would abort.

use crate::Error;

/// What must stay free for the small allocations that cannot fail softly.
const SPARE: usize = 4 << 20;

/// Checks that so many bytes could be had now.
pub(crate) fn room(bytes: usize) -> Result<(), Error> {
    let mut trial = Vec::<u8>::new();
    if bytes >= 1 << 16 {
        trial.try_reserve_exact(bytes.saturating_add(SPARE))?;
    }
    std::hint::black_box(&mut trial);
    Ok(())
}

#[inline]
pub(crate) fn push<T>(values: &mut Vec<T>, value: T) -> Result<(), Error> {
    if values.len() == values.capacity() {
        grow(values, 1)?;
    }
    values.push(value);
    Ok(())
}

/// Pads `values` with the default up to position `at`, and puts `value` there.
pub(crate) fn push_at<T: Clone + Default>(
    values: &mut Vec<T>,
    at: usize,
    value: T,
) -> Result<(), Error> {
    if at >= values.capacity() {
        grow(values, at + 1 - values.len())?;
    }
    values.resize(at, T::default());
    values.push(value);
    Ok(())
}

/// Doubles the room, or near the end of the memory adds an eighth.
#[cold]
fn grow<T>(values: &mut Vec<T>, more: usize) -> Result<(), Error> {
    values.try_reserve(more).or_else(|_| values.try_reserve_exact(more.max(values.len() / 8)))?;
    if size_of::<T>() * values.capacity() >= 1 << 20 { room(1 << 16) } else { Ok(()) }
}

pub(crate) fn collect<T>(len: usize, items: impl Iterator<Item = T>) -> Result<Vec<T>, Error> {
    let mut values = Vec::new();
    values.try_reserve_exact(len)?;
    values.extend(items.take(len));
    Ok(values)
}

/// Keeps a margin ahead of many small allocations, which are counted as they are made.
#[derive(Debug, Default)]
pub(crate) struct Budget(usize);

impl Budget {
    pub(crate) fn spend(&mut self, bytes: usize) -> Result<(), Error> {
        self.0 += bytes;
        if self.0 >= 1 << 20 {
            self.0 = 0;
            room(bytes.max(1 << 20))?;
        }
        Ok(())
    }
}
