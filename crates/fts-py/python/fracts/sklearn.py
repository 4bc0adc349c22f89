"""A scikit-learn transformer. Only this module needs scikit-learn."""

from typing import Literal

import numpy as np
from sklearn.base import BaseEstimator, OneToOneFeatureMixin, TransformerMixin
from sklearn.utils.validation import check_is_fitted, validate_data

from ._data import Array, Data
from ._differencing import diff, in_column, search_column

__all__ = ["FracDiff"]

# So many equal first rows show that data start where the training data do.
_SAME_START = 16


class FracDiff(OneToOneFeatureMixin, TransformerMixin, BaseEstimator):  # type: ignore[misc]
    """The fractional difference of each column, with rows in time order.

    `d` is a number, or "auto" for each column's smallest order that passes the ADF test at `level`.
    Everything is learned from the training data, and each output depends only on its own and
    earlier rows. Data that begin with the first training rows are filtered from that start. Any
    others are taken to follow the training data, which then serve as their past; with
    `history=False` they too start afresh.

    After fitting, `d_` holds the orders, and `mean_` the levels subtracted: the first training row.

    >>> from fracts import simulate
    >>> prices = 100 + simulate.fbm(599, hurst=0.5, paths=2, seed=1)
    >>> step = FracDiff(0.4).fit(prices[:500])
    >>> bool(np.allclose(step.transform(prices[500:]), step.transform(prices)[500:]))
    True
    """

    def __init__(
        self,
        d: float | Literal["auto"] = "auto",
        *,
        level: float = 0.05,
        d_range: tuple[float, float] = (0.0, 1.0),
        max_lags: int | None = None,
        history: bool = True,
    ) -> None:
        self.d = d
        self.level = level
        self.d_range = d_range
        self.max_lags = max_lags
        self.history = history

    def fit(self, X: Data, y: Data = None) -> "FracDiff":
        """Chooses the orders, and keeps the training data as the past of later rows."""
        values = validate_data(self, X, dtype=np.float64, copy=True)
        if self.d == "auto":
            options = {"level": self.level, "d_range": self.d_range, "max_lags": self.max_lags}
            orders = np.empty(values.shape[1])
            for k, column in enumerate(values.T):
                with in_column(X, k):
                    orders[k], _ = search_column(X, k, column, options)
            self.d_ = orders
        else:
            self.d_ = np.full(values.shape[1], float(self.d))
        self.mean_ = values[0].copy()
        self.training_ = values
        return self

    def _filter(self, values: Array, past: Array | None, inverse: bool) -> Array:
        columns = [
            diff(
                values[:, k],
                d,
                inverse=inverse,
                mean=self.mean_[k],
                history=None if past is None else past[:, k],
            )
            for k, d in enumerate(self.d_)
        ]
        return np.column_stack(columns)

    def _past(self, values: Array, start: Array) -> Array | None:
        rows = min(len(values), len(start))
        starts_afresh = np.allclose(
            values[:rows], start[:rows], rtol=1e-12, atol=1e-12 * np.abs(start).max()
        )
        return None if starts_afresh or not self.history else self.training_

    def transform(self, X: Data) -> Array:
        """Differences each column."""
        check_is_fitted(self)
        values = validate_data(self, X, dtype=np.float64, reset=False)
        return self._filter(values, self._past(values, self.training_[:_SAME_START]), inverse=False)

    def inverse_transform(self, X: Data) -> Array:
        """Turns differences, or forecasts of those after the training data, back into levels."""
        check_is_fitted(self)
        named = hasattr(X, "columns") or not hasattr(self, "feature_names_in_")
        values = (
            validate_data(self, X, dtype=np.float64, reset=False)
            if named
            else np.asarray(X, dtype=np.float64)
        )
        if values.ndim != 2 or values.shape[1] != self.n_features_in_:
            raise ValueError(
                f"X has the shape {values.shape}, but needs {self.n_features_in_} columns"
            )
        start = self._filter(self.training_[:_SAME_START], None, inverse=False)
        return self._filter(values, self._past(values, start), inverse=True)
