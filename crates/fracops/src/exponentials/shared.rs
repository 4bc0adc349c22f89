//! One long series on several threads, to the bits of one.
//!
//! Each thread takes one stretch. It first runs only the poles with a long memory over all that lies
//! before, at a quarter of the cost, so the later stretches are shorter. The other poles forget within
//! a short run-up. Rounding may yet leave them a bit apart, so each seam is checked.

use super::{BLOCK, Kernel, SPAN, State};
use rayon::prelude::*;

/// Shorter stretches are not worth a thread.
const SHORTEST: usize = 1 << 17;
const RUN_UP: usize = 16 * SPAN * BLOCK;
/// The time to skip a value, over that to filter it.
const SKIPPING: f64 = 0.25;
/// Further threads gain under 5%.
const MOST_THREADS: usize = 8;

pub(crate) fn sweep_shared(kernel: &Kernel, x: &[f64], out: &mut [f64]) {
    match (x.len() / SHORTEST).min(MOST_THREADS) {
        0 | 1 => State::default().sweep(kernel, x, out),
        most => sweep_in(most.min(rayon::current_num_threads()), kernel, x, out),
    }
}

fn sweep_in(stretches: usize, kernel: &Kernel, x: &[f64], mut out: &mut [f64]) {
    let share = |stretches: usize| 1.0 - (1.0 - SKIPPING).powi(stretches as i32);
    let mut jobs = Vec::new();
    for stretch in (0..stretches).rev() {
        let start = (x.len() as f64 * share(stretch) / share(stretches)) as usize;
        let start = start.next_multiple_of(SPAN * BLOCK);
        let (before, own) = out.split_at_mut(start);
        jobs.insert(0, (start..start + own.len(), own));
        out = before;
    }
    let ends = jobs.par_iter_mut().map(|(rows, out)| {
        let mut state = State::default();
        if let Some(skipped) = rows.start.checked_sub(RUN_UP) {
            state.skip(kernel, &x[..skipped]);
            state.sweep(kernel, &x[skipped..rows.start], &mut out[..RUN_UP]);
        }
        let first = state.clone();
        state.sweep(kernel, &x[rows.clone()], out);
        (first, state)
    });
    let (ends, mut state) = (ends.collect::<Vec<_>>(), State::default());
    for ((rows, out), (mut first, last)) in jobs.into_iter().zip(ends) {
        if first.sums().zip(state.sums()).all(|(a, b)| a.to_bits() == b.to_bits()) {
            state = last;
        } else {
            state.sweep(kernel, &x[rows], out);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::coefficients::Operator;

    #[test]
    fn any_number_of_stretches_gives_the_same_bits() {
        let n = 200_003;
        let mut kernel = Kernel::new(n as u64);
        kernel.set(Operator::Difference, 0.4);
        // After the spike, the run-up is too short.
        let series: [fn(f64) -> f64; 3] =
            [|t| t.powf(1.7).sin(), |_| 0.1, |t| if t % 5000.0 == 0.0 { 1e200 } else { 0.0 }];
        for value in series {
            let x: Vec<f64> = (0..n).map(|t| value(t as f64)).collect();
            let (mut expected, mut out) = (vec![0.0; n], vec![0.0; n]);
            State::default().sweep(&kernel, &x, &mut expected);
            for stretches in [1, 2, 3, 8] {
                sweep_in(stretches, &kernel, &x, &mut out);
                assert!(out == expected, "{stretches}");
            }
        }
    }
}
