"""The covariances of fractional noise with unit shocks, and of its part from before the sample."""

import numpy as np
from common import Array, weights
from scipy import linalg, special


def autocovariances(d: float, n: int) -> Array:
    """Equation 3.7 of Davidson and Hashimzade (2007), as a recursion over the lags."""
    lags = np.arange(n - 1)
    variance = special.gamma(1 - 2 * d) / special.gamma(1 - d) ** 2
    return np.asarray(variance * np.r_[1.0, np.cumprod((lags + d) / (lags + 1 - d))])


def covariance(d: float, n: int) -> Array:
    """The covariance of type I noise less that of type II."""
    moving_average = np.tril(linalg.toeplitz(weights(-d, n)))
    return np.asarray(linalg.toeplitz(autocovariances(d, n)) - moving_average @ moving_average.T)


def components(d: float, n: int, count: int) -> Array:
    """The leading principal components of `covariance` as columns, each starting above zero."""
    values, vectors = linalg.eigh(covariance(d, n), subset_by_index=[n - count, n - 1])
    return np.asarray((vectors * np.sqrt(values) * np.sign(vectors[0]))[:, ::-1])
