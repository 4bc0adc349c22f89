"""The attributes that users of statsmodels expect of a fitted model."""

import math
from typing import Any

import numpy as np

from ._data import Array, Data
from ._native import InputError
from ._stored import StoredFit


class FittedModel(StoredFit):
    """Gives pandas objects for pandas data, and otherwise arrays in the order of `param_names`.

    An estimate that is fixed, normalised or at a bound has NaN for its error.
    """

    def _estimates(self) -> list[tuple[str, float, float | None]]:
        """The name, the value and the standard error of each."""
        raise NotImplementedError

    def _covariance(self) -> Array:
        raise NotImplementedError

    def _predictions(self) -> tuple[Array, Array]:
        """The one-step predictions, and their errors."""
        raise NotImplementedError

    def _by_row(self, values: Array) -> Data:
        """A value for each residual, in the container of the data."""
        raise NotImplementedError

    def _by_name(self, values: Array, columns: Any = None) -> Data:
        if self._inputs["like"].get("library") != "pandas":
            return values
        pandas = __import__("pandas")
        if values.ndim == 1:
            return pandas.Series(values, self.param_names)
        return pandas.DataFrame(values, self.param_names, columns)

    def _numbers(self) -> Array:
        """A row of the values, and one of their errors."""
        return np.array([row[1:] for row in self._estimates()], dtype=np.float64).T

    def _intervals(self, alpha: float) -> Array:
        # Loading this module would add a tenth to the time of importing ours.
        from statistics import NormalDist

        values, se = self._numbers()
        return np.asarray(values[:, None] + np.outer(se, [1, -1]) * NormalDist().inv_cdf(alpha / 2))

    @property
    def param_names(self) -> list[str]:
        """The names of the estimates."""
        return [name for name, _, _ in self._estimates()]

    @property
    def params(self) -> Data:
        """The estimates."""
        return self._by_name(self._numbers()[0])

    @property
    def bse(self) -> Data:
        """Their standard errors."""
        return self._by_name(self._numbers()[1])

    @property
    def pvalues(self) -> Data:
        """Their two-sided p-values against zero."""
        scores = np.divide(*self._numbers())
        return self._by_name(np.array([math.erfc(abs(z) / math.sqrt(2)) for z in scores]))

    def conf_int(self, alpha: float = 0.05) -> Data:
        """The lower and upper ends of their intervals, in the columns 0 and 1."""
        if not 0 < alpha < 1:
            raise InputError(f"`alpha` is {alpha}, but must be between 0 and 1")
        return self._by_name(self._intervals(alpha))

    def cov_params(self) -> Data:
        """Their covariance."""
        return self._by_name(self._covariance(), self.param_names)

    @property
    def nobs(self) -> int:
        """The number of rows in the likelihood, `n`."""
        return int(self["n"])

    @property
    def llf(self) -> float:
        """The log-likelihood, `loglik`."""
        return float(self["loglik"])

    @property
    def fittedvalues(self) -> Data:
        """The one-step predictions of the levels, for the rows in the likelihood."""
        return self._by_row(self._predictions()[0])

    @property
    def resid(self) -> Data:
        """The errors of the `fittedvalues`, so that the two sum to the data."""
        return self._by_row(self._predictions()[1])
