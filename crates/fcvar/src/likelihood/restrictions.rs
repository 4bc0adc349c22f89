//! Linear restrictions, turned into the directions in which the coefficients may move.

use super::Layout;
use crate::error::check_matrix;
use crate::{Error, Fcvar};
use fts_core::check;
use fts_core::linalg::{solve_upper, triangular_factor};
use ndarray::{Array2, ArrayView2, s};
use rand::RngExt;

/// The coefficients that one free parameter moves, each with its weight.
pub(crate) type Direction = Vec<(usize, f64)>;

#[derive(Debug, Clone)]
pub(crate) struct Restrictions {
    pub(crate) layout: Layout,
    /// Coefficients that satisfy the restrictions.
    pub(crate) origin: Vec<f64>,
    /// The directions of `alpha` and the short-run matrix, in which the residuals are linear.
    pub(crate) linear: Vec<Direction>,
    pub(crate) mu: Vec<Direction>,
    /// From the last row up, so that any which only rescale `beta` are its first rows.
    pub(crate) beta: Vec<Direction>,
    /// Each restriction on `alpha` or `beta`, with its value.
    equations: Vec<(Direction, f64)>,
    pub(crate) any: bool,
}

impl Restrictions {
    pub(crate) fn new(settings: &Fcvar, layout: Layout) -> Result<Self, Error> {
        let Layout { series, rank, .. } = layout;
        check::count("rank", rank, 0..=series)?;
        if rank == 0 && settings.restricts_relations() {
            return Err(Error::Unsupported {
                reason: "at rank 0 there is no alpha or beta to restrict",
            });
        }
        let rows = |matrix: &Array2<f64>, start: usize| -> Vec<Direction> {
            matrix.rows().into_iter().map(|row| (start..).zip(row.to_vec()).collect()).collect()
        };
        let (mut on_alpha, mut on_beta) = (Vec::new(), Vec::new());
        for matrix in &settings.alpha_restrictions {
            check_matrix(
                "the restriction on alpha",
                matrix.view(),
                (matrix.nrows(), layout.alpha().len()),
            )?;
            on_alpha.extend(rows(matrix, layout.alpha().start).into_iter().map(|row| (row, 0.0)));
        }
        for (matrix, values) in &settings.beta_restrictions {
            check_matrix(
                "the restriction on beta",
                matrix.view(),
                (values.len(), layout.beta().len()),
            )?;
            check::finite("the values of the restriction on beta", values)?;
            on_beta
                .extend(rows(matrix, layout.beta().start).into_iter().zip(values.iter().copied()));
        }
        if let Some(beta) = &settings.known_beta {
            check_matrix("beta", beta.view(), (series, rank))?;
            let place = |(row, column): (usize, usize)| {
                layout.beta().start + column * layout.long_run() + row
            };
            on_beta.extend(beta.indexed_iter().map(|(at, &value)| (vec![(place(at), 1.0)], value)));
        }
        let mut zeros = Vec::new();
        for &[lag, row, column] in &settings.gamma_zeros {
            check::count("the lag of a zero in Gamma", lag, 1..=layout.lags)?;
            check::count("the row or column of a zero in Gamma", row.max(column), 0..=series - 1)?;
            zeros.push(
                layout.short().start
                    + (layout.first_gamma() + (lag - 1) * series + column) * series
                    + row,
            );
        }

        let mut origin = vec![0.0; layout.short().end];
        let mut linear = free_directions(&on_alpha, layout.alpha(), &mut origin)?;
        linear.extend(
            layout.short().filter(|place| !zeros.contains(place)).map(|place| vec![(place, 1.0)]),
        );
        let mut beta = free_directions(&on_beta, layout.beta(), &mut origin)?;
        if let Some(known) = &settings.known_beta {
            // Exactly as given, however far apart the units of the series are.
            let columns = origin[layout.beta()].chunks_mut(layout.long_run()).zip(known.columns());
            columns.for_each(|(slots, column)| slots[..series].copy_from_slice(&column.to_vec()));
        }
        beta.sort_by_key(|direction| {
            std::cmp::Reverse((direction[0].0 - layout.beta().start) % layout.long_run())
        });
        let mu = layout.mu().map(|place| vec![(place, 1.0)]).collect();
        let any = !(on_alpha.is_empty() && on_beta.is_empty() && zeros.is_empty());
        let restrictions =
            Self { layout, origin, linear, mu, beta, equations: [on_alpha, on_beta].concat(), any };

        let generic = restrictions.generic_point();
        let [alpha, beta, _] = layout.matrices(&generic);
        if count_independent(alpha.t().to_owned()) < rank
            || count_independent(beta.t().to_owned()) < rank
        {
            return Err(Error::Infeasible {
                parameters: "alpha and beta",
                reason: "they force a lower rank",
            });
        }
        Ok(restrictions)
    }

    /// Coefficients that satisfy the restrictions and, almost surely, nothing else.
    fn generic_point(&self) -> Vec<f64> {
        let (mut rng, mut point) = (fts_core::stream(0, 0), self.origin.clone());
        for direction in self.linear.iter().chain(&self.beta) {
            let amount: f64 = rng.random_range(-1.0..1.0);
            direction.iter().for_each(|&(place, weight)| point[place] += amount * weight);
        }
        point
    }

    /// The number of free coefficients. `alpha` and `beta` count only through their product.
    pub(crate) fn free_coefficients(&self) -> usize {
        let (layout, point) = (&self.layout, self.generic_point());
        let [alpha, beta, _] = layout.matrices(&point);
        let (of_alpha, short): (Vec<_>, Vec<_>) =
            self.linear.iter().partition(|direction| direction[0].0 < layout.alpha().end);
        let mut changes =
            Array2::zeros((of_alpha.len() + self.beta.len(), layout.series * layout.long_run()));
        for (mut row, direction) in
            changes.rows_mut().into_iter().zip(of_alpha.into_iter().chain(&self.beta))
        {
            let mut moved = vec![0.0; point.len()];
            direction.iter().for_each(|&(place, weight)| moved[place] = weight);
            let [alpha_change, beta_change, _] = layout.matrices(&moved);
            let change = alpha_change.dot(&beta.t()) + alpha.dot(&beta_change.t());
            row.iter_mut().zip(&change).for_each(|(slot, value)| *slot = *value);
        }
        count_independent(changes) + short.len() + self.mu.len()
    }

    /// Rewrites `alpha beta'` so that `beta` begins with the identity matrix. Where that would break
    /// a restriction, or is ill-defined, it makes each column's first nonzero entry 1 if it can.
    /// Returns the restrictions with that normalisation among them.
    pub(crate) fn normalise(&self, coefficients: &mut Vec<f64>) -> Result<Self, Error> {
        let (rank, mut fixed) = (self.layout.rank, Vec::new());
        let column_start =
            |column: usize| self.layout.beta().start + column * self.layout.long_run();
        let top = self.layout.matrices(coefficients)[1].slice_move(s![..rank, ..]).to_owned();
        if self.rotate(coefficients, top.view(), true) {
            fixed.extend(
                (0..rank).flat_map(|column| column_start(column)..column_start(column) + rank),
            );
        } else {
            for column in 0..rank {
                let mut places = column_start(column)..column_start(column + 1);
                let Some(place) = places.find(|&place| coefficients[place] != 0.0) else {
                    continue;
                };
                let mut scaling = Array2::eye(rank);
                scaling[[column, column]] = coefficients[place];
                fixed.extend(self.rotate(coefficients, scaling.view(), false).then_some(place));
            }
        }
        let on_beta = self
            .equations
            .iter()
            .map(|(weights, _)| weights.clone())
            .filter(|weights| self.layout.beta().contains(&weights[0].0));
        let held: Vec<_> = on_beta
            .chain(fixed.into_iter().map(|place| vec![(place, 1.0)]))
            .map(|weights| (weights, 0.0))
            .collect();
        let beta = free_directions(&held, self.layout.beta(), &mut self.origin.clone())?;
        Ok(Self { beta, ..self.clone() })
    }

    /// Whether a model's `alpha` and `beta` obey the restrictions once its relations are recombined.
    /// Only a model of one relation is checked; the answer is taken on trust for more.
    pub(crate) fn admits(&self, alpha: &[f64], beta: &[f64]) -> bool {
        let mut coefficients = vec![0.0; self.origin.len()];
        coefficients[self.layout.alpha()].copy_from_slice(alpha);
        coefficients[self.layout.beta()][..beta.len()].copy_from_slice(beta);
        let sides = |(weights, value): &(Direction, f64)| {
            let terms = || weights.iter().map(|&(place, weight)| weight * coefficients[place]);
            (terms().sum::<f64>(), terms().map(f64::abs).sum::<f64>(), *value)
        };
        let scale = self
            .equations
            .iter()
            .map(sides)
            .find(|side| side.2 != 0.0)
            .map_or(1.0, |(sum, _, value)| sum / value);
        self.layout.rank != 1
            || self
                .equations
                .iter()
                .map(sides)
                .all(|(sum, size, value)| (sum - scale * value).abs() <= 1e-8 * size)
    }

    /// Replaces `beta` with `beta / divisor`, if the restrictions still hold.
    fn rotate(
        &self,
        coefficients: &mut Vec<f64>,
        divisor: ArrayView2<'_, f64>,
        to_identity: bool,
    ) -> bool {
        let layout = &self.layout;
        let [alpha, beta, _] = layout.matrices(coefficients);
        // Equilibrated first, since the rows of beta carry the units of their series.
        let sizes =
            divisor.map_axis(ndarray::Axis(1), |row| row.dot(&row).sqrt().max(f64::MIN_POSITIVE));
        let balanced = &divisor.t() / &sizes;
        let Some(inverse) =
            fts_core::linalg::least_squares(balanced.view(), Array2::eye(layout.rank).view())
        else {
            return false;
        };
        let mut new_beta = beta.dot(&(inverse / &sizes));
        if to_identity {
            new_beta.slice_mut(s![..layout.rank, ..]).assign(&Array2::eye(layout.rank));
        }
        let new_alpha_t = divisor.dot(&alpha.t());
        let mut rotated = coefficients.clone();
        rotated[layout.alpha().start..]
            .iter_mut()
            .zip(new_alpha_t.iter().chain(new_beta.t()))
            .for_each(|(slot, value)| *slot = *value);
        let holds = self.equations.iter().all(|(weights, value)| {
            let terms = || weights.iter().map(|&(place, weight)| weight * rotated[place]);
            (terms().sum::<f64>() - value).abs() <= 1e-10 * terms().map(f64::abs).sum::<f64>()
        });
        if holds {
            *coefficients = rotated;
        }
        holds
    }
}

fn count_independent(mut vectors: Array2<f64>) -> usize {
    // Each coordinate has the unit of its own series.
    for mut coordinate in vectors.columns_mut() {
        coordinate /= coordinate.fold(f64::MIN_POSITIVE, |size, value| value.abs().max(size));
    }
    triangular_factor(vectors, 1e-9).diag().iter().filter(|&&pivot| pivot > 0.0).count()
}

/// Solves `equations` for some coefficients of `places`, and returns a direction for each of the
/// others. The first entry of a direction is its own coefficient.
fn free_directions(
    equations: &[(Direction, f64)],
    places: std::ops::Range<usize>,
    origin: &mut [f64],
) -> Result<Vec<Direction>, Error> {
    let count = places.len();
    // A row per coefficient and one for the values; each equation is scaled to weigh the same.
    let mut system = Array2::zeros((count + 1, equations.len()));
    for (mut column, (weights, value)) in system.columns_mut().into_iter().zip(equations) {
        let size =
            weights.iter().fold(f64::MIN_POSITIVE, |size, (_, weight)| weight.abs().max(size));
        weights.iter().for_each(|&(place, weight)| column[place - places.start] = weight / size);
        column[count] = value / size;
    }
    let factor = triangular_factor(system, 1e-10);
    if factor[[count, count]] != 0.0 {
        return Err(Error::Infeasible { parameters: "beta", reason: "they contradict each other" });
    }
    let mut solved =
        solve_upper(factor.slice(s![..count, ..count]), factor.slice(s![..count, ..]).to_owned());
    for mut column in solved.columns_mut() {
        // Zeros and whole numbers that the equations imply stay exact.
        let size = column.fold(0.0, |size, value| value.abs().max(size));
        column.mapv_inplace(|value| {
            if (value - value.round()).abs() < 1e-14 * size { value.round() + 0.0 } else { value }
        });
    }
    origin[places.clone()]
        .iter_mut()
        .zip(solved.column(count))
        .for_each(|(slot, value)| *slot = *value);
    let direction = |free: usize| {
        let dependents =
            places.clone().zip(solved.column(free)).filter(|(_, weight)| **weight != 0.0);
        [(places.start + free, 1.0)]
            .into_iter()
            .chain(dependents.map(|(place, weight)| (place, -weight)))
            .collect()
    };
    Ok((0..count).filter(|&i| factor[[i, i]] == 0.0).map(direction).collect())
}
