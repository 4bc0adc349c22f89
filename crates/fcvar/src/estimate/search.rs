//! Every peak of a function of `(d, b)`: a grid, and then a climb from each of its local maxima.

use super::region::{PROBE, Point, Region, distance, dot, minus, shifted};
use crate::Peak;
use crate::likelihood::LATTICE;
use ndarray::Array2;

/// Grid points per unit along a segment.
const LINE_DENSITY: f64 = 100.0;
const MAX_STEPS: usize = 60;
/// A climb ends at steps shorter than this.
const TOLERANCE: f64 = 1e-7;
/// Climbs that end this close have found one peak.
const SAME_PEAK: f64 = 2e-3;
/// The most climbs. Only a surface that is flat to rounding has more local maxima.
const MAX_CLIMBS: usize = 40;

/// The grid: rows of points, with `None` outside the region.
pub(super) fn grid(region: &Region) -> Array2<Option<Point>> {
    match region.vertices[..] {
        [only] => Array2::from_elem((1, 1), Some(only)),
        [from, to] => {
            let steps =
                (LINE_DENSITY * (from[0] - to[0]).abs().max((from[1] - to[1]).abs())).ceil();
            Array2::from_shape_fn((1, steps as usize + 1), |(_, i)| {
                Some(shifted(from, minus(to, from), i as f64 / steps))
            })
        }
        _ => {
            // The ends, and between them a lattice that holds d = 1, where price data have a ridge.
            let [ds, bs] = [[1.0, 0.0], [0.0, 1.0]].map(|axis| {
                let (low, high) = region.span(axis);
                let lattice = (0..=(high * LATTICE) as u32).map(|i| f64::from(i) / LATTICE);
                let inner = lattice.filter(|&value| low + 1e-3 < value && value < high - 1e-3);
                [low].into_iter().chain(inner).chain([high]).collect::<Vec<f64>>()
            });
            Array2::from_shape_fn((ds.len(), bs.len()), |(i, j)| {
                Some([ds[i], bs[j]]).filter(|&point| region.contains(point))
            })
        }
    }
}

/// The function at each point of the grid where it exists. It is minus infinity where it is known to
/// be far below the top.
pub(crate) type Survey = Array2<Option<Peak>>;

/// The peaks from the highest down, each with whether its climb converged. Climbs also begin at
/// each of `starts`. `at_top` is called as each ends.
pub(crate) fn peaks(
    region: &Region,
    survey: &Survey,
    starts: &[Point],
    precise: &dyn Fn(Point) -> Option<f64>,
    at_top: &dyn Fn(),
) -> Vec<(Peak, bool)> {
    let value = |at: (usize, usize)| *survey.get(at)?;
    let is_on_edge = |(i, j): (usize, usize)| {
        let sides = [(i.wrapping_sub(1), j), (i + 1, j), (i, j.wrapping_sub(1)), (i, j + 1)];
        sides.into_iter().any(|at| value(at).is_none())
    };
    let is_top = |(i, j): (usize, usize), peak: &Peak| {
        let around = |k: usize| k.saturating_sub(1)..=k + 1;
        // A peak on an edge may be narrower than the grid, so an edge is compared only with itself.
        let mut neighbours = (around(i).flat_map(|i| around(j).map(move |j| (i, j))))
            .filter(|&at| is_on_edge(at) || !is_on_edge((i, j)))
            .filter_map(value);
        neighbours.all(|other| other.loglik <= peak.loglik)
    };
    let mut tops: Vec<Peak> = survey
        .indexed_iter()
        .filter_map(|(at, peak)| peak.filter(|peak| peak.loglik.is_finite() && is_top(at, peak)))
        .collect();
    tops.sort_by(|a, b| b.loglik.total_cmp(&a.loglik));
    let mut starts: Vec<Point> = tops
        .iter()
        .take(MAX_CLIMBS)
        .map(|top| [top.d, top.b])
        .chain(starts.iter().copied())
        .collect();
    // A sliver may hold no point of the grid.
    if starts.is_empty() {
        starts.clone_from(&region.vertices);
    }
    let along_edge = |start: Point| {
        let top = region.edge_through(start).and_then(|edge| climb(&edge, start, precise));
        top.map_or(start, |(top, _)| [top.d, top.b])
    };
    distinct(
        starts
            .into_iter()
            .filter_map(|start| climb(region, along_edge(start), precise).inspect(|_| at_top()))
            .collect(),
    )
}

/// The distinct peaks, from the highest down.
pub(super) fn distinct(mut climbed: Vec<(Peak, bool)>) -> Vec<(Peak, bool)> {
    climbed.sort_by(|a, b| b.0.loglik.total_cmp(&a.0.loglik));
    let mut distinct: Vec<(Peak, bool)> = Vec::new();
    for (peak, converged) in climbed {
        if distinct
            .iter()
            .all(|(known, _)| distance([known.d, known.b], [peak.d, peak.b]) > SAME_PEAK)
        {
            distinct.push((peak, converged));
        }
    }
    distinct
}

/// The first two derivatives of a function along orthonormal directions.
pub(crate) struct Quadratic {
    gradient: Vec<f64>,
    pub(crate) hessian: Array2<f64>,
}

impl Quadratic {
    pub(crate) fn at(
        point: Point,
        value: f64,
        directions: &[Point],
        f: &dyn Fn(Point) -> Option<f64>,
    ) -> Option<Self> {
        let h = PROBE / 2.0;
        let pair = |direction: Point| {
            Some((f(shifted(point, direction, h))?, f(shifted(point, direction, -h))?))
        };
        let (mut gradient, mut hessian) =
            (Vec::new(), Array2::zeros((directions.len(), directions.len())));
        for (i, &direction) in directions.iter().enumerate() {
            let (ahead, behind) = pair(direction)?;
            gradient.push((ahead - behind) / (2.0 * h));
            hessian[[i, i]] = ((ahead - value) + (behind - value)) / (h * h);
        }
        if let [first, second] = *directions {
            let (ahead, behind) = pair(shifted(first, second, 1.0))?;
            let cross = (((ahead - value) + (behind - value)) / (h * h)
                - hessian[[0, 0]]
                - hessian[[1, 1]])
                / 2.0;
            (hessian[[0, 1]], hessian[[1, 0]]) = (cross, cross);
        }
        Some(Self { gradient, hessian })
    }

    /// The step to the top of this model within a convex `trusted` region about `point`, and its gain.
    fn best_step(&self, point: Point, directions: &[Point], trusted: &Region) -> (Point, f64) {
        let coordinates = |step: Point| {
            directions
                .iter()
                .map(|&direction| dot(direction, step))
                .collect::<ndarray::Array1<f64>>()
        };
        let slope = |step: Point| coordinates(step).dot(&ndarray::aview1(&self.gradient));
        let curvature = |a: Point, b: Point| coordinates(a).dot(&self.hessian.dot(&coordinates(b)));
        let mut candidates = trusted.vertices.clone();
        for (from, to) in trusted.edges() {
            let edge = minus(to, from);
            let share =
                -(slope(edge) + curvature(minus(from, point), edge)) / curvature(edge, edge);
            candidates.extend((0.0..1.0).contains(&share).then(|| shifted(from, edge, share)));
        }
        if let [g0, g1] = self.gradient[..] {
            let (a, b, c) = (self.hessian[[0, 0]], self.hessian[[0, 1]], self.hessian[[1, 1]]);
            let top = shifted(point, [b * g1 - c * g0, b * g0 - a * g1], 1.0 / (a * c - b * b));
            candidates.extend(
                (top[0].is_finite() && top[1].is_finite() && trusted.contains(top)).then_some(top),
            );
        }
        let gain = |step: Point| slope(step) + curvature(step, step) / 2.0;
        let gains = candidates.into_iter().map(|target| (target, gain(minus(target, point))));
        gains.fold((point, 0.0), |best, next| if next.1 > best.1 { next } else { best })
    }
}

/// Newton's method in a trust region, which stays within the constraints.
pub(super) fn climb(
    region: &Region,
    mut point: Point,
    f: &dyn Fn(Point) -> Option<f64>,
) -> Option<(Peak, bool)> {
    let (directions, mut value, mut radius) = (region.directions(), f(point)?, 1.0 / LINE_DENSITY);
    let mut converged = directions.is_empty();
    'climb: for _ in 0..MAX_STEPS {
        let Some(model) = Quadratic::at(point, value, &directions, f).filter(|_| !converged) else {
            break;
        };
        loop {
            let (target, promised) =
                model.best_step(point, &directions, &region.near(point, radius));
            let length = distance(target, point);
            if length < TOLERANCE {
                converged = true;
                break 'climb;
            }
            match f(target).filter(|&reached| reached > value) {
                Some(reached) => {
                    radius = if reached - value > 0.5 * promised {
                        radius.max(2.0 * length).min(0.2)
                    } else {
                        length / 2.0
                    };
                    (point, value) = (target, reached);
                    break;
                }
                None => radius = length / 4.0,
            }
        }
    }
    Some((Peak { d: point[0], b: point[1], loglik: value }, converged))
}
