"""Tables 3-6 of Dvořáková (2014), and the GPH and ELW columns of Table 10."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
from common import Array, Cells, difference
from indices import samples
from numpy.typing import NDArray
from pyelw import LW
from scipy import optimize

# The table, column and value of each cell in the row of one sample.
Row = Iterator[tuple[int, str, float]]


def transform(x: Array, m: int) -> NDArray[np.complex128]:
    """The discrete Fourier transform at the first m frequencies above zero."""
    return np.asarray(np.fft.fft(x)[1 : m + 1] / np.sqrt(2 * np.pi * len(x)))


def differenced_transform(x: Array, d: float, m: int) -> NDArray[np.complex128]:
    """Removes Shimotsu's (2010) blend of the mean and the first value, then differences."""
    weight = (1 + np.cos(4 * np.pi * np.clip(d, 0.5, 0.75))) / 2
    return transform(difference(x - weight * x.mean() - (1 - weight) * x[0], d), m)


def two_step_elw(x: Array, m: int) -> float:
    """The minimum of Shimotsu's (2010) objective that lies downhill from a tapered estimate."""
    mean_log = np.log(2 * np.pi * np.arange(1, m + 1) / len(x)).mean()

    def objective(d: float) -> float:
        power = np.abs(differenced_transform(x, d, m)) ** 2
        return float(np.log(power.mean()) - 2 * d * mean_log)

    d = float(LW(bounds=(-1, 3), taper="kolmogorov").fit(x, m=m).d_hat_)
    step = 0.002 if objective(d + 1e-6) < objective(d) else -0.002
    while objective(d + step) < objective(d):
        d += step
    bounds = (d - 0.002, d + 0.002)
    return float(optimize.minimize_scalar(objective, bounds=bounds, options={"xatol": 1e-9}).x)


def gph(x: Array, m: int) -> tuple[float, float]:
    """Geweke and Porter-Hudak's (1983) estimate and its standard error."""
    regressor = -np.log(4 * np.sin(np.pi * np.arange(1, m + 1) / len(x)) ** 2)
    slope = np.polyfit(regressor, np.log(np.abs(transform(x, m)) ** 2), 1)[0]
    return float(slope), float(np.pi / np.sqrt(6 * m * regressor.var()))


def orders(high: Array, low: Array, power: float) -> Row:
    m, at = int(len(high) ** power), f", m = T^{power}"
    yield from ((table, f"T^{power}", m) for table in (3, 4, 5))
    for name, x in [("H", high), ("L", low), ("R", high - low)]:
        elw, regression = two_step_elw(x, m), gph(x, m)[0]
        yield from [(3, f"d_{name}{at}", elw), (4, f"d_{name}{at}", regression)]
        if name == "R":
            yield from [(10, f"ELW{at}", elw), (10, f"GPH{at}", regression)]
    yield from [(3, f"s.e.{at}", 0.5 / np.sqrt(m)), (4, f"s.e.{at}", gph(high, m)[1])]


def cointegration(high: Array, low: Array, power: float) -> Row:
    """Nielsen and Shimotsu's (2007) test of equal orders and choice of rank, for two series."""
    n = len(high)
    m, m1 = int(n**power), int(n ** (power - 0.05))
    d_high, d_low = two_step_elw(high, m), two_step_elw(low, m)
    sums = np.array([differenced_transform(x, d, m1) for x, d in [(high, d_high), (low, d_low)]])
    g = (sums @ sums.conj().T).real / m1
    r = g[0, 1] / np.sqrt(g[0, 0] * g[1, 1])
    yield 5, f"T0, m = T^{power}", m * (d_high - d_low) ** 2 / ((1 - r * r) / 2 + 1 / np.log(n))
    # Table 6 has only the wider bandwidth.
    if power != 0.6:
        return
    yield 6, "mean d", (d_high + d_low) / 2
    for number, eigenvalue in zip((2, 1), np.linalg.eigvalsh(g), strict=True):
        yield 6, f"eigenvalue {number} x 10^4", 1e4 * eigenvalue
    for threshold_power in (-0.45, -0.05):
        v, at = m1**threshold_power, f", v = m1^{threshold_power}"
        # The correlation matrix has the eigenvalues 1 + |r| and 1 - |r|.
        losses = [2 * v - 2, v - 1 - abs(r)]
        yield from [(6, f"L(0){at}", losses[0]), (6, f"L(1){at}", losses[1])]
        yield 6, f"rank{at}", int(np.argmin(losses))


def cells(data: Path) -> Cells:
    for sample in samples(data):
        high, low = sample.prices.T
        yield from ((table, sample.label, "T", len(high)) for table in (3, 4, 5))
        for power in (0.5, 0.6):
            row = [*orders(high, low, power), *cointegration(high, low, power)]
            yield from ((table, sample.label, column, value) for table, column, value in row)
