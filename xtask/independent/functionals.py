"""Tables 4 and 5 of Davidson and Hashimzade (2007), from 400,000 Gaussian paths of each type.

Type II noise is the truncated moving average of the shocks. Type I adds an independent draw of the
presample's part, from the principal components of its covariance.
"""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from common import Array, Cells, weights
from presample import components
from scipy import signal

N, D, CORRELATION = 1000, 0.4, 0.5
PATHS, BATCH, SEED = 400_000, 250, 2007
# Further components hold less than 1e-10 of the presample's variance.
COMPONENTS = 12
PROBABILITIES = [0.01, 0.05, 0.1, 0.9, 0.95, 0.99]


def dot(x: Array, y: Array) -> Array:
    return np.asarray(np.einsum("ij,ij->i", x, y))


def regressors(sums: Array) -> Iterator[tuple[str, Array]]:
    yield "no intercept", sums
    yield "with intercept", sums - sums.mean(axis=1, keepdims=True)


def correlated(pair: Array) -> Array:
    """A mixture of two independent series that has `CORRELATION` with the first."""
    return np.asarray(CORRELATION * pair[0] + np.sqrt(1 - CORRELATION**2) * pair[1])


def statistics(shocks: Array, noise: Array) -> Iterator[tuple[int, str, Array]]:
    """The statistics of the paper's section 5, from two independent batches with a path per row."""
    x = noise[0]
    for case, sums in regressors(x.cumsum(axis=1)[:, :-1]):
        yield 4, case, N * dot(sums, x[:, 1:]) / dot(sums, sums)
    for d1, pair in [(0, shocks), (D, noise)]:
        for case, sums in regressors(correlated(pair).cumsum(axis=1)):
            cross = dot(sums, x)
            ratio = cross / np.sqrt(dot(sums, sums) * dot(x, x) - cross**2)
            yield 5, f"{case}, d1 = {d1}", N ** (0.5 - D) * ratio


def cells(_: Path) -> Cells:
    rng, factor = np.random.default_rng(SEED), components(D, N, COMPONENTS)
    draws = defaultdict(list)
    for _batch in range(PATHS // BATCH):
        shocks = rng.standard_normal((2, BATCH, N))
        truncated = signal.fftconvolve(shocks, weights(-D, N)[None, None], axes=2)[..., :N]
        stationary = truncated + rng.standard_normal((2, BATCH, COMPONENTS)) @ factor.T
        for kind, noise in [("I", stationary), ("II", truncated)]:
            for table, case, values in statistics(shocks, noise):
                draws[table, f"{case}, type {kind}"].append(values)
    for (table, row), batches in draws.items():
        for p in PROBABILITIES:
            yield table, row, str(p), float(np.quantile(batches, p))
