//! Dense linear algebra. Nothing here is generic, so the backend is compiled once.
//!
//! A decomposition returns `None` if the matrix is not square or not finite, or if it cannot be
//! decomposed. Of a symmetric matrix only the lower triangle is used.

mod by_faer;
#[cfg(feature = "lapack")]
mod by_lapack;
pub mod small;

#[cfg(not(feature = "lapack"))]
use by_faer as backend;
#[cfg(feature = "lapack")]
use by_lapack as backend;

use crate::fft::Complex64;
use crate::{InputError, check};
use ndarray::{Array2, ArrayView2, Axis, s};

fn usable(matrix: ArrayView2<'_, f64>) -> bool {
    matrix.is_square() && !matrix.is_empty() && matrix.iter().all(|value| value.is_finite())
}

/// The lower triangular `L` with `L L' = matrix`, for a positive definite matrix.
pub fn cholesky(matrix: ArrayView2<'_, f64>) -> Option<Array2<f64>> {
    usable(matrix).then(|| backend::cholesky(matrix))?
}

/// [`cholesky`] by faer under either backend, for a simulator that magnifies its last digit.
pub fn reproducible_cholesky(matrix: ArrayView2<'_, f64>) -> Option<Array2<f64>> {
    usable(matrix).then(|| by_faer::cholesky(matrix))?
}

type Eigen = Option<(Vec<f64>, Array2<f64>)>;

fn descending(matrix: ArrayView2<'_, f64>, solver: fn(ArrayView2<'_, f64>) -> Eigen) -> Eigen {
    let (mut values, mut vectors) = usable(matrix).then(|| solver(matrix))??;
    values.reverse();
    vectors.invert_axis(Axis(1));
    Some((values, vectors))
}

/// The eigenvalues of a symmetric matrix from the largest down, and their eigenvectors as columns.
pub fn symmetric_eigen(matrix: ArrayView2<'_, f64>) -> Eigen {
    descending(matrix, backend::symmetric_eigen)
}

/// [`symmetric_eigen`] by faer under either backend. The sign of an eigenvector is each solver's
/// own choice, so a simulator that multiplies draws by one must always use the same solver.
pub fn reproducible_eigen(matrix: ArrayView2<'_, f64>) -> Eigen {
    descending(matrix, by_faer::symmetric_eigen)
}

/// The eigenvalues of any square matrix, in no set order.
pub fn eigenvalues(matrix: ArrayView2<'_, f64>) -> Option<Vec<Complex64>> {
    usable(matrix).then(|| backend::eigenvalues(matrix))?
}

/// The columns of a `V` with `V V'` close to a positive semidefinite matrix, which is given by its
/// `diagonal` and by a function that writes any `column`.
///
/// This is Cholesky's method with pivoting, so a matrix of low rank costs only a few columns. It
/// stops when each diagonal entry is matched to `tolerance` times its entry in `scales`.
///
/// # Errors
/// A column cannot be allocated.
pub fn low_rank_factor(
    mut diagonal: Vec<f64>,
    scales: &[f64],
    tolerance: f64,
    column: &mut dyn FnMut(usize, &mut [f64]),
) -> Result<Vec<Vec<f64>>, InputError> {
    let mut factor: Vec<Vec<f64>> = Vec::new();
    loop {
        let shares = diagonal.iter().zip(scales).map(|(left, scale)| left / scale).enumerate();
        let open = shares.filter(|&(_, share)| share > tolerance && share.is_finite());
        let Some((pivot, _)) = open.reduce(|best, next| if next.1 > best.1 { next } else { best })
        else {
            return Ok(factor);
        };
        let mut next = check::zeros("n", diagonal.len())?;
        column(pivot, &mut next);
        for earlier in &factor {
            crate::simd::add_multiple(&mut next, -earlier[pivot], earlier);
        }
        let size = diagonal[pivot].sqrt();
        for (value, left) in next.iter_mut().zip(&mut diagonal) {
            // Rounding must not give a row more variance than it has left.
            let limit = left.max(0.0).sqrt();
            *value = (*value / size).clamp(-limit, limit);
            *left -= *value * *value;
        }
        diagonal[pivot] = 0.0;
        factor.push(next);
    }
}

/// The upper triangular `R` with `R' R = A' A`, where the rows of `vectors` are the columns of `A`.
/// `vectors` is overwritten.
///
/// A column with less than `tolerance` of its length outside the span of those before it counts as
/// dependent, and its row of `R` is zero. This is modified Gram-Schmidt, whose `R` is as accurate
/// as Householder's; it has no set-up, which matters for the many tiny problems of a search.
pub fn triangular_factor(mut vectors: Array2<f64>, tolerance: f64) -> Array2<f64> {
    if !vectors.is_standard_layout() {
        vectors = vectors.as_standard_layout().into_owned();
    }
    let shape = vectors.dim();
    factor_in_place(
        vectors.as_slice_mut().expect("the layout is standard"),
        shape,
        (0, 0),
        tolerance,
    )
}

/// [`triangular_factor`] of `count` vectors of `len` values, laid end to end. The first `short` of
/// them are zero before position `first`, and are not read there.
pub fn factor_in_place(
    values: &mut [f64],
    (count, len): (usize, usize),
    (short, first): (usize, usize),
    tolerance: f64,
) -> Array2<f64> {
    use crate::simd::{dot_inline, vectorize};
    const PANEL_VALUES: usize = 2600;
    let mut factor = Array2::<f64>::zeros((count, count));
    let start = |i: usize| if i < short { first } else { 0 };
    // A panel of vectors stays in the nearest cache while each unit vector passes over it, and its
    // products with that unit do not wait for one another.
    let panel = (PANEL_VALUES / len.max(1)).max(1);
    let entries = factor.as_slice_mut().expect("the layout is standard");
    vectorize(
        #[inline(always)]
        || {
            for begin in (0..count).step_by(panel) {
                let end = count.min(begin + panel);
                for i in 0..end {
                    let (units, rest) = values.split_at_mut((i + 1) * len);
                    let unit = &mut units[i * len + start(i)..];
                    if i >= begin {
                        let within: f64 = (0..i).map(|k| entries[k * count + i].powi(2)).sum();
                        let outside = dot_inline(unit, unit);
                        let after = outside.sqrt();
                        let independent = after > tolerance * (within + outside).sqrt();
                        entries[i * count + i] = if independent { after } else { 0.0 };
                        if i + 1 < count {
                            let shrink = if independent { after.recip() } else { 0.0 };
                            unit.iter_mut().for_each(|value| *value *= shrink);
                        }
                    }
                    let later = begin.max(i + 1)..end;
                    let place = |j: usize| (j - i - 1) * len + start(i)..(j - i) * len;
                    for j in later.clone() {
                        entries[i * count + j] = dot_inline(unit, &rest[place(j)]);
                    }
                    for j in later {
                        let overlap = entries[i * count + j];
                        let pairs = rest[place(j)].iter_mut().zip(&*unit);
                        pairs.for_each(|(value, unit)| *value -= overlap * unit);
                    }
                }
            }
        },
    );
    factor
}

/// Vectors whose length is a multiple of this fill whole lines of the cache.
pub const LINE: usize = 8;

/// `len` zeros in `buffer` that begin a line of the cache, where vector loads are twice as fast.
pub fn aligned_zeros(buffer: &mut Vec<f64>, len: usize) -> &mut [f64] {
    buffer.clear();
    buffer.resize(len + LINE, 0.0);
    let skipped = buffer.as_ptr().align_offset(LINE * size_of::<f64>()).min(LINE);
    &mut buffer[skipped..][..len]
}

/// Values of their own that begin a line of the cache. A clone may lose that, and nothing else.
#[derive(Debug, Clone)]
pub(crate) struct Aligned(Vec<f64>, usize);

impl Aligned {
    pub(crate) fn zeros(len: usize) -> Self {
        let mut buffer = vec![0.0; len + LINE];
        let skipped = buffer.as_ptr().align_offset(LINE * size_of::<f64>()).min(LINE);
        buffer.truncate(skipped + len);
        Self(buffer, skipped)
    }
}

impl std::ops::Deref for Aligned {
    type Target = [f64];

    fn deref(&self) -> &[f64] {
        &self.0[self.1..]
    }
}

impl std::ops::DerefMut for Aligned {
    fn deref_mut(&mut self) -> &mut [f64] {
        &mut self.0[self.1..]
    }
}

/// Long vectors are reduced this many values at a time, within the cache.
pub const CHUNK: usize = 512;

/// Below this share of its vector a remainder is rounding error, and squaring it might underflow.
pub const ROUNDING_SHARE: f64 = 1e-20;

/// Short vectors with the inner products of the rows of `reduced` and `chunk` laid end to end.
pub fn absorb(reduced: Array2<f64>, chunk: ArrayView2<'_, f64>) -> Array2<f64> {
    let mut joined = Array2::zeros((chunk.nrows(), reduced.ncols() + chunk.ncols()));
    joined.slice_mut(s![.., ..reduced.ncols()]).assign(&reduced);
    joined.slice_mut(s![.., reduced.ncols()..]).assign(&chunk);
    triangular_factor(joined, ROUNDING_SHARE).t().as_standard_layout().into_owned()
}

/// Short vectors with the inner products of the rows of `vectors`.
pub fn shortened(vectors: ArrayView2<'_, f64>) -> Array2<f64> {
    // Few vectors fit the cache in longer pieces.
    let chunks = vectors.axis_chunks_iter(Axis(1), CHUNK.max(8 * CHUNK / vectors.nrows().max(1)));
    chunks.fold(Array2::zeros((vectors.nrows(), 0)), absorb)
}

/// The solution of `upper X = right`. A zero row of `upper` gives a zero row of `X`.
pub fn solve_upper(upper: ArrayView2<'_, f64>, mut right: Array2<f64>) -> Array2<f64> {
    for i in (0..upper.nrows()).rev() {
        for column in 0..right.ncols() {
            let known: f64 =
                (i + 1..upper.nrows()).map(|j| upper[[i, j]] * right[[j, column]]).sum();
            let pivot = upper[[i, i]];
            right[[i, column]] =
                if pivot == 0.0 { 0.0 } else { (right[[i, column]] - known) / pivot };
        }
    }
    right
}

/// The least-squares `X` of `A X = B`, where the rows of `regressors` and of `responses` are the
/// columns of `A` and `B`; `None` if the regressors are dependent.
pub fn least_squares(
    regressors: ArrayView2<'_, f64>,
    responses: ArrayView2<'_, f64>,
) -> Option<Array2<f64>> {
    let count = regressors.nrows();
    let factor =
        triangular_factor(ndarray::concatenate(Axis(0), &[regressors, responses]).ok()?, 1e-12);
    let (upper, right) = factor.view().split_at(Axis(0), count).0.split_at(Axis(1), count);
    upper.diag().iter().all(|&pivot| pivot > 0.0).then(|| solve_upper(upper, right.to_owned()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use ndarray::{Array1, array};

    fn assert_same(a: &Array2<f64>, b: &Array2<f64>) {
        assert!((a - b).iter().all(|gap| gap.abs() < 1e-13), "{a} against {b}");
    }

    #[test]
    fn decompositions_multiply_back_in_either_layout() {
        let matrix = array![[4.0, 1.0, -2.0], [1.0, 3.0, 0.5], [-2.0, 0.5, 5.0]];
        for view in [matrix.view(), matrix.t()] {
            let lower = cholesky(view).unwrap();
            assert_eq!((lower[[0, 0]], lower[[0, 1]], lower[[1, 0]]), (2.0, 0.0, 0.5));
            assert_same(&lower.dot(&lower.t()), &matrix);
            let (values, vectors) = symmetric_eigen(view).unwrap();
            assert!(values[0] > values[1] && values[1] > values[2]);
            assert_same(&(&vectors * &Array1::from(values)).dot(&vectors.t()), &matrix);
        }
    }

    #[test]
    fn a_dependent_column_gets_a_zero_row_and_the_rest_solve() {
        let vectors = array![[1.0, 1.0, 1.0, 1.0], [2.0, 2.0, 2.0, 2.0], [0.0, 1.0, 2.0, 3.0]];
        let factor = triangular_factor(vectors.clone(), 1e-12);
        assert_eq!(factor.row(1).sum(), 0.0);
        assert_same(&factor.t().dot(&factor), &vectors.dot(&vectors.t()));
        let response = array![[1.0, 4.0, 7.0, 10.0]];
        assert_eq!(least_squares(vectors.view(), response.view()), None);
        let fitted = least_squares(vectors.slice(ndarray::s![1.., ..]), response.view()).unwrap();
        assert_same(&fitted, &array![[0.5], [3.0]]);
    }

    #[test]
    fn a_rotation_has_complex_eigenvalues() {
        for value in eigenvalues(array![[1.0, -2.0], [2.0, 1.0]].view()).unwrap() {
            assert!((value.re - 1.0).abs() < 1e-14 && (value.im.abs() - 2.0).abs() < 1e-14);
        }
    }

    #[test]
    fn unusable_matrices_give_nothing() {
        assert_eq!(cholesky(array![[1.0, 2.0], [2.0, 1.0]].view()), None);
        assert_eq!(eigenvalues(array![[f64::NAN]].view()), None);
        assert_eq!(symmetric_eigen(array![[1.0, 2.0]].view()), None);
    }

    #[test]
    fn a_matrix_of_rank_two_takes_two_columns() {
        let root = array![[1.0, 2.0], [0.0, 0.0], [3.0, -1.0], [1e-9, 1e-9]];
        let matrix = root.dot(&root.t());
        let diagonal = matrix.diag().to_vec();
        let mut column =
            |j: usize, out: &mut [f64]| out.copy_from_slice(&matrix.column(j).to_vec());
        let factor = low_rank_factor(diagonal.clone(), &diagonal, 1e-12, &mut column).unwrap();
        let factor = Array2::from_shape_vec((2, 4), factor.concat()).unwrap();
        assert_same(&factor.t().dot(&factor), &matrix);
    }
}
