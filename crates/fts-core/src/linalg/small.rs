//! Algebra in place on tiny square matrices, stored row after row. A search solves thousands of
//! them, and the set-up of a library call would cost more than the arithmetic.

/// Up to this order, Jacobi's rotations find eigenvalues faster than the library does.
const JACOBI_ORDER: usize = 6;

/// The inner product of a few values, over the shorter of the two slices.
#[inline]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// Overwrites the lower triangle of `matrix` with its Cholesky factor. It fails unless each pivot
/// exceeds `tolerance` times its diagonal entry.
pub fn cholesky(matrix: &mut [f64], order: usize, tolerance: f64) -> bool {
    for i in 0..order {
        for j in 0..=i {
            let (row, other) = (&matrix[i * order..][..j], &matrix[j * order..][..j]);
            let given = matrix[i * order + j];
            let left = given - dot(row, other);
            if j == i && !(left > tolerance * given.abs() && left.is_finite()) {
                return false;
            }
            matrix[i * order + j] = if j == i { left.sqrt() } else { left / matrix[j * order + j] };
        }
    }
    true
}

/// Overwrites `right` with the solution of `lower x = right`.
pub fn solve_lower(lower: &[f64], right: &mut [f64]) {
    let order = right.len();
    for i in 0..order {
        let known = dot(&lower[i * order..], &right[..i]);
        right[i] = (right[i] - known) / lower[i * order + i];
    }
}

/// Overwrites `right` with the solution of `lower lower' x = right`.
pub fn solve_factored(lower: &[f64], right: &mut [f64]) {
    solve_lower(lower, right);
    let order = right.len();
    for i in (0..order).rev() {
        let known: f64 = (i + 1..order).map(|j| lower[j * order + i] * right[j]).sum();
        right[i] = (right[i] - known) / lower[i * order + i];
    }
}

/// Overwrites `right` with the solution for a symmetric `matrix` whose eigenvalues are replaced by
/// their absolute values, and kept from zero. `matrix` is overwritten too.
pub fn solve_reflected(matrix: &mut [f64], right: &mut [f64]) -> Option<()> {
    let order = right.len();
    let (values, vectors) = symmetric_eigen(matrix, order, 1e-4)?;
    let floor = 1e-10 * values[0].abs() + 1e-12;
    let shares = &mut matrix[..order];
    for ((share, value), vector) in shares.iter_mut().zip(&values).zip(vectors.chunks(order)) {
        let overlap = dot(vector, right);
        *share = overlap / value.abs().max(floor);
    }
    for (i, slot) in right.iter_mut().enumerate() {
        *slot = shares.iter().zip(vectors.chunks(order)).map(|(share, v)| share * v[i]).sum();
    }
    Some(())
}

/// The eigenvalues of a symmetric `matrix` from the largest down, and their eigenvectors as rows. The
/// matrix is overwritten. What is left off the diagonal is below `tolerance` times the geometric mean
/// of its row's and its column's eigenvalues.
pub fn symmetric_eigen(
    matrix: &mut [f64],
    order: usize,
    tolerance: f64,
) -> Option<(Vec<f64>, Vec<f64>)> {
    if order > JACOBI_ORDER {
        let (values, vectors) = super::symmetric_eigen(
            ndarray::ArrayView2::from_shape((order, order), &*matrix).ok()?,
        )?;
        return Some((values, vectors.t().iter().copied().collect()));
    }
    let (mut values, mut vectors) = jacobi(matrix, order, tolerance);
    for (i, j) in (0..order).flat_map(|i| (i + 1..order).map(move |j| (i, j))) {
        if values[j] > values[i] {
            values.swap(i, j);
            (0..order).for_each(|k| vectors.swap(i * order + k, j * order + k));
        }
    }
    values.iter().all(|value| value.is_finite()).then_some((values, vectors))
}

fn jacobi(matrix: &mut [f64], order: usize, tolerance: f64) -> (Vec<f64>, Vec<f64>) {
    const SWEEPS: usize = 12;
    let mut vectors = vec![0.0; order * order];
    vectors.iter_mut().step_by(order + 1).for_each(|value| *value = 1.0);
    for _ in 0..SWEEPS {
        let mut is_diagonal = true;
        for (i, j) in (0..order).flat_map(|i| (0..i).map(move |j| (i, j))) {
            let (a, b, off) = (matrix[i * order + i], matrix[j * order + j], matrix[i * order + j]);
            if !(off * off > tolerance * tolerance * (a * b).abs()) {
                continue;
            }
            is_diagonal = false;
            let half = (b - a) / 2.0;
            let tangent = off / (half + (half * half + off * off).sqrt().copysign(half));
            let cos = (1.0 + tangent * tangent).sqrt().recip();
            let turn = |x: f64, y: f64| (cos * (x - tangent * y), cos * (tangent * x + y));
            for k in 0..order {
                let (ik, jk) = (i * order + k, j * order + k);
                (vectors[ik], vectors[jk]) = turn(vectors[ik], vectors[jk]);
                if k != i && k != j {
                    (matrix[ik], matrix[jk]) = turn(matrix[ik], matrix[jk]);
                    (matrix[k * order + i], matrix[k * order + j]) = (matrix[ik], matrix[jk]);
                }
            }
            (matrix[i * order + i], matrix[j * order + j]) = (a - tangent * off, b + tangent * off);
            (matrix[i * order + j], matrix[j * order + i]) = (0.0, 0.0);
        }
        if is_diagonal {
            break;
        }
    }
    (matrix.iter().step_by(order + 1).copied().collect(), vectors)
}

#[cfg(test)]
mod tests {
    use super::*;
    use ndarray::{Array1, Array2, aview1};

    #[test]
    fn solutions_agree_with_the_librarys_eigenvalues() {
        for order in 1..9 {
            let matrix =
                Array2::from_shape_fn((order, order), |(i, j)| ((i * j + i + j + 4) as f64).sin());
            let right: Vec<f64> = (0..order).map(|i| 1.0 + i as f64).collect();
            let (values, vectors) = super::super::symmetric_eigen(matrix.view()).unwrap();
            let sizes = Array1::from(values).mapv(f64::abs);
            let exact = vectors.dot(&(aview1(&right).dot(&vectors) / &sizes));
            let gap = |found: &[f64]| {
                let error = &aview1(found) - &exact;
                (error.dot(&error) / exact.dot(&exact)).sqrt()
            };

            let (mut flat, mut found) = (matrix.as_slice().unwrap().to_vec(), right.clone());
            assert!(!cholesky(&mut flat.clone(), order, 0.0));
            solve_reflected(&mut flat, &mut found).unwrap();
            assert!(gap(&found) < 1e-3, "{order}");

            let positive = (&vectors * &sizes).dot(&vectors.t());
            let (mut flat, mut found) = (Vec::from_iter(positive), right);
            assert!(cholesky(&mut flat, order, 0.0));
            solve_factored(&flat, &mut found);
            assert!(gap(&found) < 1e-9, "{order}");
        }
    }
}
