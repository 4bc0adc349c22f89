//! The admissible `(d, b)`: a convex polygon, a segment or a point.

use crate::{Error, Fcvar};
use fts_core::{Warning, check};

pub(crate) type Point = [f64; 2];

/// Points this close are the same.
const SAME: f64 = 1e-10;
/// Derivatives are taken over at most this distance, which may lead outside the region.
pub(crate) const PROBE: f64 = 2e-4;

pub(crate) fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

pub(crate) fn minus(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1]]
}

pub(crate) fn shifted(point: Point, direction: Point, amount: f64) -> Point {
    [point[0] + amount * direction[0], point[1] + amount * direction[1]]
}

pub(crate) fn squared_distance(a: Point, b: Point) -> f64 {
    (a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)
}

pub(crate) fn distance(a: Point, b: Point) -> f64 {
    squared_distance(a, b).sqrt()
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Region {
    /// Anticlockwise.
    pub(crate) vertices: Vec<Point>,
}

impl Region {
    pub(crate) fn new(settings: &Fcvar) -> Result<Self, Error> {
        let bounds = [
            ("d_range low", "d_range high", settings.d_range),
            ("b_range low", "b_range high", settings.b_range),
        ];
        for (low_name, high_name, (low, high)) in bounds {
            check::parameter(low_name, low, (0.001..=4.0).contains(&low), "from 0.001 to 4")?;
            check::parameter(
                high_name,
                high,
                (low..=4.0).contains(&high),
                format_args!("from {low} to 4"),
            )?;
        }
        let ((d_low, d_high), (b_low, b_high)) = (settings.d_range, settings.b_range);
        let mut region = Self {
            vertices: vec![[d_low, b_low], [d_high, b_low], [d_high, b_high], [d_low, b_high]],
        };
        if !settings.allow_b_above_d {
            region = region.clipped([1.0, -1.0], 0.0);
        }
        for constraint in &settings.constraints {
            let [on_d, on_b] = constraint.weights;
            check::finite("a constraint on d and b", &[on_d, on_b, constraint.value])?;
            let size = on_d.abs().max(on_b.abs());
            check::positive("the largest weight of a constraint on d and b", size)?;
            let (weights, value) = ([on_d / size, on_b / size], constraint.value / size);
            region = region.clipped(weights, value);
            if constraint.equality {
                region = region.clipped(weights.map(|weight| -weight), -value);
            }
        }
        // So that a value fixed at 1 is reported as 1.
        let tidy = |value: f64| {
            Some((value * 1e13).round() / 1e13)
                .filter(|round| (round - value).abs() < 1e-14)
                .unwrap_or(value)
        };
        let mut vertices: Vec<Point> = Vec::new();
        for vertex in region.vertices.iter().map(|vertex| vertex.map(tidy)) {
            if vertices.iter().all(|&known| distance(known, vertex) > SAME) {
                vertices.push(vertex);
            }
        }
        if vertices.is_empty() {
            let reason =
                "check them against `d_range`, `b_range` and the default constraint d >= b";
            return Err(Error::Infeasible { parameters: "d and b", reason });
        }
        Ok(Self { vertices })
    }

    /// The part where `weights . point >= value`.
    pub(crate) fn clipped(&self, weights: Point, value: f64) -> Self {
        let slack = |point: Point| {
            Some(dot(weights, point) - value).filter(|slack| slack.abs() > 1e-13).unwrap_or(0.0)
        };
        let mut vertices = Vec::new();
        for (from, to) in self.edges() {
            if slack(from) >= 0.0 {
                vertices.push(from);
            }
            if slack(from) * slack(to) < 0.0 {
                vertices.push(shifted(
                    from,
                    minus(to, from),
                    slack(from) / (slack(from) - slack(to)),
                ));
            }
        }
        Self { vertices }
    }

    pub(crate) fn edges(&self) -> impl Iterator<Item = (Point, Point)> {
        self.vertices.iter().copied().zip(self.vertices.iter().copied().cycle().skip(1))
    }

    /// Unit vectors along which `(d, b)` is free.
    pub(crate) fn directions(&self) -> Vec<Point> {
        match self.vertices[..] {
            [_] => Vec::new(),
            [from, to] => vec![minus(to, from).map(|step| step / distance(from, to))],
            _ => vec![[1.0, 0.0], [0.0, 1.0]],
        }
    }

    /// The edge of a polygon on which the point lies, if there is just one.
    pub(crate) fn edge_through(&self, point: Point) -> Option<Self> {
        let mut edges =
            self.edges().zip(self.depths(point)).filter(|(_, (depth, _))| *depth < SAME);
        let ((from, to), _) = edges.next().filter(|_| self.vertices.len() > 2)?;
        edges.next().is_none().then(|| Self { vertices: vec![from, to] })
    }

    /// The vertices with the least and the greatest `weights . point`.
    fn extremes(&self, weights: Point) -> [Point; 2] {
        [1.0, -1.0].map(|sign| {
            let further = |best: Point, next: &Point| {
                if sign * dot(weights, minus(*next, best)) < 0.0 { *next } else { best }
            };
            self.vertices.iter().fold(self.vertices[0], further)
        })
    }

    /// The least and the greatest `weights . point`.
    pub(crate) fn span(&self, weights: Point) -> (f64, f64) {
        self.extremes(weights).map(|vertex| dot(weights, vertex)).into()
    }

    /// A segment or point that holds every `d` of the region, for a model in which `b` is idle.
    pub(crate) fn across_d(&self) -> Self {
        let mut vertices = self.extremes([1.0, 0.0]).to_vec();
        vertices.dedup();
        Self { vertices }
    }

    pub(crate) fn has_equal_orders(&self) -> bool {
        self.vertices.iter().all(|[d, b]| (d - b).abs() < SAME)
    }

    /// The range of the orders that a search needs; `None` if there is nothing to search.
    pub(crate) fn orders(&self, lags: usize) -> Option<(f64, f64)> {
        let margin = 2.0 * PROBE * (lags + 2) as f64;
        (self.vertices.len() > 1)
            .then(|| (self.span([1.0, -1.0]).0 - margin, self.span([1.0, lags as f64]).1 + margin))
    }

    /// How far inside each edge of a polygon the point lies, with the edge's direction.
    fn depths(&self, point: Point) -> impl Iterator<Item = (f64, Point)> {
        self.edges().map(move |(from, to)| {
            let along = minus(to, from).map(|step| step / distance(from, to));
            (dot([-along[1], along[0]], minus(point, from)), along)
        })
    }

    /// Whether a polygon holds the point.
    pub(crate) fn contains(&self, point: Point) -> bool {
        self.depths(point).all(|(depth, _)| !(depth < -1e-13))
    }

    /// Whether the region holds the point, whatever its dimension.
    pub(crate) fn holds(&self, point: Point) -> bool {
        !self.near(point, SAME).vertices.is_empty()
    }

    /// The part within `radius` of the point in both `d` and `b`.
    pub(crate) fn near(&self, point: Point, radius: f64) -> Self {
        let sides = [[1.0, 0.0], [-1.0, 0.0], [0.0, 1.0], [0.0, -1.0]];
        sides
            .into_iter()
            .fold(self.clone(), |part, side| part.clipped(side, dot(side, point) - radius))
    }

    /// The warning for an estimate on the region's boundary, if it is.
    pub(crate) fn boundary(&self, point: Point) -> Option<Warning> {
        let [d, b] = point;
        let (on_d, on_b) = match self.vertices[..] {
            [_] => return None,
            [from, to] => {
                let moves_d = (from[0] - to[0]).abs() > SAME;
                (distance(point, from).min(distance(point, to)) < SAME)
                    .then_some((moves_d, !moves_d))?
            }
            _ => self
                .depths(point)
                .find(|&(depth, _)| depth < SAME)
                .map(|(_, along)| (along[0].abs() < SAME, along[1].abs() < SAME))?,
        };
        Some(match () {
            () if !self.has_equal_orders() && (d - b).abs() < SAME => {
                Warning::boundary("d - b", 0.0)
            }
            () if on_b && !on_d => Warning::boundary("b", (b * 1e6).round() / 1e6),
            () => Warning::boundary("d", (d * 1e6).round() / 1e6),
        })
    }
}
