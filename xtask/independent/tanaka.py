"""Tables 1-3 of Tanaka (2011), from the paper's equations as printed, by Gauss-Legendre rules.

The law of M times an estimator depends only on H and c = alpha M, so everything is found at M = 1.
"""

from collections.abc import Callable
from functools import cache
from itertools import product
from pathlib import Path

import numpy as np
from common import Array, Cells
from numpy.typing import NDArray
from scipy import optimize, special

Complex = NDArray[np.complex128]

ESTIMATORS = ["MLE", "MCE"]
HURSTS = [0.5, 0.7, 0.9]
# The integrands fall like exp(-(Re mu - |c|) / 2), and are cut where Re mu - |c| reaches this.
REACH = 70


def quadrature(edges: Array) -> tuple[Array, Array]:
    """The nodes and weights of a 20-point rule on each panel."""
    nodes, weights = np.polynomial.legendre.leggauss(20)
    half = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + half * (1 + nodes)).ravel(), (half * weights).ravel()


def bracket(hurst: float, mu: Complex) -> tuple[Complex, Complex, Complex]:
    """The square bracket of equation 35 times exp(-mu), as a quadratic in c + theta_1."""

    def bessel(order: float) -> Complex:
        return np.asarray(special.ive(order, mu / 2) * np.exp(-0.5j * mu.imag))

    cosh_squared, sinh = (1 + np.exp(-mu)) ** 2 / 4, -np.expm1(-2 * mu) / 2
    factor = np.pi / (4 * np.sin(np.pi * hurst))
    constant = cosh_squared + factor * mu * bessel(1 - hurst) * bessel(hurst)
    square = cosh_squared / mu**2 - factor / mu * bessel(-hurst) * bessel(hurst - 1)
    return constant, -sinh / mu, square


def moments(estimator: str, hurst: float, c: float) -> tuple[float, float]:
    """The mean and variance by equations 43 and 44, integrated over mu."""
    excess, weights = quadrature(np.arange(0.0, 2 * REACH))
    mu = excess - c
    constant, linear, square = (part.real for part in bracket(hurst, mu.astype(complex)))
    value = constant + linear * c + square * c**2
    measure = weights * mu * np.exp(-excess / 2) / np.sqrt(value)
    theta = excess * (mu - c) / 2
    if estimator == "MLE":
        # The first two derivatives of log m in theta_1.
        ratio = (linear + 2 * square * c) / value
        slope, bend = -(1 + ratio) / 2, ratio**2 / 2 - square / value
        mean, second = measure @ slope, measure @ (theta * (slope**2 + bend))
    else:
        mean, second = -measure.sum() / 2, measure @ theta / 4
    return float(mean), float(second - mean**2)


@cache
def cdf(estimator: str, hurst: float, c: float, x: float) -> float:
    """Imhof's formula, equations 37 and 39. The phase of the bracket is followed from theta = 0."""
    end = (REACH - c) ** 2 / abs(x)
    theta, weights = quadrature(np.r_[0, 2.0 ** np.arange(-7, 4), np.arange(16, end + 16, 16)])
    mu = np.sqrt(c**2 - 2j * theta * x)
    constant, linear, square = bracket(hurst, mu)
    a = c - 1j * theta * (estimator == "MLE")
    value = constant + linear * a + square * a**2
    log_value = np.log(np.abs(value)) + 1j * np.unwrap(np.angle(value))
    characteristic = np.exp((1j * theta - c - mu - log_value) / 2)
    return float(0.5 + weights @ (characteristic.imag / theta) / np.pi)


def root(f: Callable[[float], float]) -> float:
    """The zero of a rising function. The brackets avoid x = 0, where Imhof's integral is slow."""
    points = [*(-(2.0**k) for k in range(5, -5, -1)), *(2.0**k for k in range(-3, 3))]
    above = next(k for k, x in enumerate(points) if f(x) > 0)
    return float(optimize.brentq(f, points[above - 1], points[above], xtol=1e-13))


@cache
def quantile(estimator: str, hurst: float, probability: float) -> float:
    return root(lambda x: cdf(estimator, hurst, 0.0, x) - probability)


def cells(_: Path) -> Cells:
    for alpha, estimator, span, hurst in product([0, -1, -3, -5], ESTIMATORS, [1, 40], HURSTS):
        mean, variance = moments(estimator, hurst, alpha * span)
        for name, value in [("mean", mean / span), ("variance", variance / span**2)]:
            row = f"alpha = {alpha}, {name} of the {estimator}"
            yield 1, row, f"M = {span}, H = {hurst}", value
    for estimator, hurst in product(ESTIMATORS, [0.5, 0.6, 0.7, 0.8, 0.9]):
        for p in [0.01, 0.05, 0.1, 0.5, 0.9, 0.95, 0.99]:
            yield 2, f"{estimator}, H = {hurst}", str(p), quantile(estimator, hurst, p)
    for estimator, hurst, c in product(ESTIMATORS, HURSTS, [-0.5, -1, -5, -10, -15, -20]):
        power = cdf(estimator, hurst, c, quantile(estimator, hurst, 0.05))
        yield 3, f"{estimator}, H = {hurst}", f"alpha M = {c}", 100 * power
