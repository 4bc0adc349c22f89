use crate::{Complex64, Error, Model};
use fts_core::linalg;
use ndarray::{Array2, s};
use std::f64::consts::{FRAC_PI_2, TAU};

/// The roots of the characteristic polynomial in `u = 1 - (1-z)^b`, and what they imply.
///
/// A model of rank `r` has `p - r` roots at 1. It is stable when the others lie outside the image
/// of the unit disc under `z -> 1 - (1-z)^b` (Johansen 2008). That image is the disc itself only
/// for `b = 1`; on the real line it spans `1 - 2^b` to 1.
#[derive(Debug, Clone, PartialEq)]
pub struct Roots {
    values: Vec<Complex64>,
    inside: usize,
    b: f64,
}

impl Model {
    /// The roots of the model.
    ///
    /// # Errors
    /// The coefficients are so large that the eigenvalues cannot be found.
    pub fn roots(&self) -> Result<Roots, Error> {
        // In units of each series' errors, or the eigenvalues lose digits to the data's units.
        let (p, sd) = (self.series(), self.omega.diag().mapv(f64::sqrt));
        let weights = self.lag_weights();
        let size = weights.ncols();
        let mut companion = Array2::zeros((size, size));
        weights
            .indexed_iter()
            .for_each(|((i, j), weight)| companion[[i, j]] = weight * sd[j % p] / sd[i]);
        companion.slice_mut(s![p.., ..size - p]).diag_mut().fill(1.0);
        let mut inverses = linalg::eigenvalues(companion.view()).ok_or(Error::Overflow)?;
        inverses.sort_by(|a, b| (a - 1.0).norm().total_cmp(&(b - 1.0).norm()));
        let unit_roots = p - self.rank();
        inverses[..unit_roots].fill(Complex64::ONE);
        // A zero eigenvalue is a root at infinity.
        let mut values: Vec<Complex64> =
            inverses.iter().filter(|value| value.norm() > 1e-12).map(Complex64::inv).collect();
        let inside = values[unit_roots..].iter().filter(|&&root| is_inside(root, self.b)).count();
        values.sort_by(|a, b| b.norm().total_cmp(&a.norm()).then(b.im.total_cmp(&a.im)));
        Ok(Roots { values, inside, b: self.b })
    }
}

/// Whether `1 - u = (1-z)^b` for some `z` in the closed disc. The principal branch lies nearest.
fn is_inside(root: Complex64, b: f64) -> bool {
    let (size, angle) = (1.0 - root).to_polar();
    size < 1e-9 || (angle.abs() / b < FRAC_PI_2 && size <= (2.0 * (angle / b).cos()).powf(b))
}

impl Roots {
    /// The finite roots, from the largest modulus down.
    pub fn values(&self) -> &[Complex64] {
        &self.values
    }

    /// How many lie in the forbidden region, besides the `p - r` at 1.
    pub fn inside(&self) -> usize {
        self.inside
    }

    /// Whether none does.
    pub fn is_stable(&self) -> bool {
        self.inside == 0
    }

    /// A closed curve of 361 points around the forbidden region, for a plot.
    pub fn boundary(&self) -> Vec<Complex64> {
        let point = |degrees: u16| {
            1.0 - (1.0 - Complex64::cis(TAU * f64::from(degrees) / 360.0)).powf(self.b)
        };
        [Complex64::ONE].into_iter().chain((1..360).map(point)).chain([Complex64::ONE]).collect()
    }
}
