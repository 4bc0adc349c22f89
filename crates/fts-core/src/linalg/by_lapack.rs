use crate::fft::Complex64;
use ndarray::{Array2, ArrayView2};
use ndarray_linalg::{Cholesky, EigVals, Eigh, UPLO};

pub(super) fn cholesky(matrix: ArrayView2<'_, f64>) -> Option<Array2<f64>> {
    matrix.as_standard_layout().cholesky(UPLO::Lower).ok()
}

/// From the smallest eigenvalue up.
pub(super) fn symmetric_eigen(matrix: ArrayView2<'_, f64>) -> Option<(Vec<f64>, Array2<f64>)> {
    let (values, vectors) = matrix.as_standard_layout().eigh(UPLO::Lower).ok()?;
    Some((values.to_vec(), vectors))
}

pub(super) fn eigenvalues(matrix: ArrayView2<'_, f64>) -> Option<Vec<Complex64>> {
    Some(matrix.as_standard_layout().eigvals().ok()?.to_vec())
}
