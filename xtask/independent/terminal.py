"""Tables 1-3 of Davidson and Hashimzade (2007): exact standard deviations of scaled sums."""

from pathlib import Path

import numpy as np
from common import Cells, weights
from presample import autocovariances
from scipy import linalg, special

N = 1000


def with_lags(d: float, m: int) -> float:
    """The variance of the sum with m presample shocks: each shock's squared total weight."""
    return float((np.convolve(weights(-d, N + m), np.ones(N))[: N + m] ** 2).sum())


def harmonic(d: float, m: int) -> float:
    """The variance of the sum under equation 3.5, with m terms in the transfer function."""
    power = np.abs(np.fft.fft(weights(-d, m), 2 * m) * np.fft.fft(np.ones(N), 2 * m)) ** 2
    # The paper's sum leaves out the frequency pi.
    return float((power.sum() - power[m]) / (2 * m))


def limits(d: float) -> tuple[float, float]:
    """The paper's V(d) and V*(d): the variances of type I and type II fBm at time 1."""
    gamma = special.gamma
    first = gamma(1 - 2 * d) / ((2 * d + 1) * gamma(1 + d) * gamma(1 - d))
    return first, 1 / ((2 * d + 1) * gamma(1 + d) ** 2)


def scaled(variance: float, d: float) -> float:
    return float(np.sqrt(variance) / N ** (0.5 + d))


def cells(_: Path) -> Cells:
    for m in [0, 1000, 3000, 6000, 9000]:
        yield 1, "SD", f"m = {m}", scaled(with_lags(0.4, m), 0.4)
    for m in [1000, 5000, 10000, 20000]:
        yield 2, "SD", f"m = {m}", scaled(harmonic(0.4, 1 << m.bit_length()), 0.4)
    for d in [0.4, 0.2, 0, -0.2, -0.4]:
        variances = [linalg.toeplitz(autocovariances(d, N)).sum(), with_lags(d, 0)]
        for kind, limit, variance in zip(["I", "II"], limits(d), variances, strict=True):
            yield 3, f"d = {d}", f"type {kind}, theoretical", np.sqrt(limit)
            yield 3, f"d = {d}", f"type {kind}, Monte Carlo", scaled(variance, d)
