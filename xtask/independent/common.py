"""What the programs in this folder share: their output, the fractional filter and a Hessian."""

from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy import signal

BUNDLED = Path(__file__).parents[2] / "data"

Array = NDArray[np.float64]
# A cell is its table, row, column and value, named as in `xtask/printed`.
Cells = Iterator[tuple[int, str, str, float]]


def weights(d: float, n: int) -> Array:
    """The first n coefficients of (1 - L)^d."""
    lags = np.arange(1, n)
    return np.asarray(np.r_[1.0, np.cumprod((lags - 1 - d) / lags)])


def difference(x: Array, d: float) -> Array:
    """(1 - L)^d down the first axis, with zeros before the first row."""
    kernel = weights(d, len(x)).reshape(-1, *[1] * (x.ndim - 1))
    return np.asarray(signal.fftconvolve(x, kernel, axes=0)[: len(x)])


def hessian(f: Callable[[Array], float], x: Array, step: float) -> Array:
    """Second derivatives by central differences."""
    moves = step * np.eye(len(x))
    sums = [
        [f(x + u + v) - f(x + u - v) - f(x - u + v) + f(x - u - v) for v in moves] for u in moves
    ]
    return np.asarray(np.array(sums) / (4 * step**2))
