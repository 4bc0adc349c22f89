//! Arguments that are mostly ordinary and sometimes at an edge. A tape of zeros gives only ordinary
//! ones, so a failing tape shrinks to the edges that matter.

use fbm_sim::ndarray::Array2;
use fbm_sim::rand::RngExt;
use fbm_sim::{MonteCarlo, Named};
use proptest::prelude::*;
use std::fmt::Debug;

const REALS: [f64; 22] = [
    0.0,
    -0.0,
    0.5,
    -0.5,
    1.0,
    -1.0,
    2.0,
    0.499_999_999_999_999_9,
    0.999_999_999_999_999_9,
    -0.999_999_999_999,
    1e-17,
    1e-300,
    5e-324,
    40.0,
    -40.0,
    1e17,
    1e300,
    f64::MAX,
    f64::MIN,
    f64::NAN,
    f64::INFINITY,
    f64::NEG_INFINITY,
];
const COUNTS: [usize; 9] = [0, 1, 2, 3, 7, 50, 1 << 41, usize::MAX / 2 + 1, usize::MAX];
const LENGTHS: [usize; 10] = [0, 1, 2, 3, 5, 10, 11, 16, 20, 33];
const SCALES: [f64; 8] = [1e-150, 1e150, 1e-300, 1e300, 1e-320, f64::MAX / 16.0, -1e8, 1e-8];

pub(crate) fn tapes() -> impl Strategy<Value = Vec<u8>> {
    prop::collection::vec(prop_oneof![5 => Just(0), 1 => any::<u8>()], 96)
}

pub(crate) struct Draw {
    tape: std::vec::IntoIter<u8>,
    seed: u64,
    is_aloud: bool,
}

impl Draw {
    pub(crate) fn new(tape: Vec<u8>) -> Self {
        let seed = tape.iter().rev().take(16).fold(0, |seed, &byte| 3 * seed + u64::from(byte));
        Self { tape: tape.into_iter(), seed, is_aloud: false }
    }

    pub(crate) fn aloud(self) -> Self {
        Self { is_aloud: true, ..self }
    }

    /// `usual`, or now and then one of `others`.
    #[track_caller]
    pub(crate) fn or<T: Copy + Debug>(&mut self, usual: T, others: &[T]) -> T {
        let byte = usize::from(self.tape.next().unwrap_or(0));
        let Some(index) = byte.checked_sub(1) else { return usual };
        let value = others[index % others.len()];
        if self.is_aloud {
            println!("drawn at {}: {value:?} for {usual:?}", std::panic::Location::caller());
        }
        value
    }

    /// Any of `choices`, all about as often.
    #[track_caller]
    pub(crate) fn any<T: Copy + Debug>(&mut self, choices: &[T]) -> T {
        self.seed += 1;
        let value = choices[fbm_sim::stream(self.seed, 0).random_range(0..choices.len())];
        if self.is_aloud {
            println!("drawn at {}: {value:?}", std::panic::Location::caller());
        }
        value
    }

    #[track_caller]
    pub(crate) fn choice<T: Named + Debug>(&mut self) -> T {
        self.any(&T::NAMES.iter().map(|&(_, value)| value).collect::<Vec<_>>())
    }

    #[track_caller]
    pub(crate) fn real(&mut self, usual: f64) -> f64 {
        self.or(usual, &REALS)
    }

    #[track_caller]
    pub(crate) fn count(&mut self, usual: usize) -> usize {
        self.or(usual, &COUNTS)
    }

    #[track_caller]
    pub(crate) fn monte_carlo(&mut self, replications: usize) -> MonteCarlo {
        MonteCarlo::new(self.count(replications) as u64, self.seed)
    }

    /// Exactly `n` values.
    #[track_caller]
    pub(crate) fn values(&mut self, n: usize) -> Vec<f64> {
        let shapes = ["walk", "constant", "zero", "line", "zigzag", "spike", "step", "explosive"];
        let (shape, scale) = (self.or("noise", &shapes), self.or(1.0, &SCALES));
        let offset = self.or(0.0, &[100.0, 1e15]);
        self.seed += 1;
        let (mut rng, mut sum) = (fbm_sim::stream(self.seed, 1), 0.0);
        let value = |t: usize| {
            let shock: f64 = rng.random_range(-1.0..1.0);
            sum += shock;
            let value = match shape {
                "noise" => shock + 0.2 * sum,
                "walk" => sum,
                "constant" => 0.1,
                "line" => 0.1 * t as f64,
                "zigzag" => (t % 2) as f64,
                "spike" => f64::from(t == n / 2),
                "step" => f64::from(t >= n / 2),
                "explosive" => 1.3_f64.powi(t as i32) + shock,
                _ => 0.0,
            };
            (offset + value) * scale
        };
        let mut values: Vec<f64> = (0..n).map(value).collect();
        let odd_one = self.or(None, &[Some(f64::NAN), Some(f64::INFINITY), Some(1e200), Some(1e9)]);
        if let Some(value) = odd_one.filter(|_| n > 0) {
            values[self.any(&[0, n / 2, n - 1])] = value;
        }
        values
    }

    #[track_caller]
    pub(crate) fn series(&mut self, usual: usize) -> Vec<f64> {
        let n = self.or(usual, &LENGTHS);
        self.values(n)
    }

    /// Exactly `rows` rows.
    #[track_caller]
    pub(crate) fn columns(&mut self, rows: usize, usual: usize) -> Array2<f64> {
        let mut columns = Vec::new();
        for _ in 0..self.or(usual, &[0, 1, 3]) {
            columns.push(self.values(rows));
        }
        if let Some(gap) = self.or(None, &[Some(0.0), Some(1e-9)]).filter(|_| columns.len() > 1) {
            columns[1] = (0..rows).map(|t| 2.0 * columns[0][t] + gap * columns[1][t]).collect();
        }
        Array2::from_shape_fn((rows, columns.len()), |(t, k)| columns[k][t])
    }

    #[track_caller]
    pub(crate) fn matrix(&mut self, usual_rows: usize) -> Array2<f64> {
        let rows = self.or(usual_rows, &LENGTHS);
        self.columns(rows, 2)
    }

    /// A matrix of parameters, perhaps with one odd entry or without its last column.
    #[track_caller]
    pub(crate) fn parameters(&mut self, mut usual: Array2<f64>) -> Array2<f64> {
        usual[[0, 0]] = self.real(usual[[0, 0]]);
        let columns = usual.ncols() - self.or(0, &[0, 0, 1]);
        usual.slice_move(fbm_sim::ndarray::s![.., ..columns])
    }
}
