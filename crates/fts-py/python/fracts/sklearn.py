"""A scikit-learn transformer. Only this module needs scikit-learn."""

from collections.abc import Sequence
from typing import Any, Literal, cast

import numpy as np
from sklearn.base import BaseEstimator, OneToOneFeatureMixin, TransformerMixin
from sklearn.utils.validation import check_is_fitted, validate_data

from . import _times
from ._data import Array, Data, refuse_missing
from ._differencing import diff, in_column, search_column
from ._native import InputError
from ._times import Rows, Times
from ._warnings import warn

__all__ = ["EXPECTED_FAILED_CHECKS", "FracDiff"]

EXPECTED_FAILED_CHECKS = {
    "check_methods_sample_order_invariance": "a filter's rows are in time order",
    "check_methods_subset_invariance": "each row of a filter depends on the earlier ones",
}
"""The estimator checks that no filter can pass, for `check_estimator`."""

# So many equal first rows show that data start where the training data do.
_SAME_START = 16
# Months differ in length, and so do days when the clocks change.
_STEP_SLACK = 1.11


def _integer_labels(X: Data) -> Rows | None:
    is_numbered = _times.is_from("pandas", X) and X.index.dtype.kind in "iu"
    return np.array(X.index, dtype=np.intp) if is_numbered else None


def _first_values(values: Array) -> Array:
    """The first value of each column, or NaN if it has none."""
    first: Array = values[np.isnan(values).argmin(axis=0), np.arange(values.shape[1])]
    return first


def _check_past(stored: Times, times: Times, inverse: bool) -> None:
    """Warns where the stored rows cannot be the whole past of rows at these times."""
    new = times[~np.isin(times, stored)]
    if not len(new):
        return
    if ((stored[0] < new) & (new < stored[-1])).any():
        message = (
            "`X` fills a hole in the training rows, so those after it were filtered without their "
            "past; use TimeSeriesSplit"
        )
        warn("unknown-past", message)
    elif inverse and new[0] < stored[0]:
        message = (
            "`X` begins before the training rows, so its level is unknown and theirs is used; "
            "give its first row to partial_fit"
        )
        warn("unknown-past", message)
    elif len(stored) > 1 and times[0] - stored[-1] > _STEP_SLACK * np.diff(stored).max():
        message = (
            f"`X` begins at {times[0]}, further from the last stored row than any step in "
            "training, so rows of its past seem absent; give them to partial_fit, or pass them too"
        )
        warn("unknown-past", message)


class FracDiff(OneToOneFeatureMixin, TransformerMixin, BaseEstimator):  # type: ignore[misc]
    """The fractional difference of each column, with rows in time order.

    `d` is a number, a number for each column, or "auto" for each column's smallest order that
    passes the ADF test at `level`. Each output depends only on its own and earlier rows.

    With times, a row's past is every earlier row that is stored or in the same call. Without them,
    two or more rows that begin as the training rows do are filtered from that start, and any others
    are taken to follow the stored rows. With `history=False` every call starts afresh. `transform`
    stores nothing; `partial_fit` does. With `missing="drop"`, each column's own values are
    filtered, and its NaN stay in place.

    After fitting, `d_` holds the orders, and `mean_` the levels subtracted: the first training row.

    >>> from fracts import simulate
    >>> prices = 100 + simulate.fbm(599, hurst=0.5, paths=2, seed=1)
    >>> step = FracDiff(0.4).fit(prices[:500])
    >>> bool(np.allclose(step.transform(prices[500:]), step.transform(prices)[500:]))
    True
    """

    # A transformer that the first release pickled has none of these.
    missing: Literal["error", "drop"] = "error"
    _stored_times: Times | None = None
    _stored_labels: Rows | None = None

    def __init__(
        self,
        d: float | Sequence[float] | Literal["auto"] = "auto",
        *,
        level: float = 0.05,
        d_range: tuple[float, float] = (0.0, 1.0),
        max_lags: int | None = None,
        history: bool = True,
        missing: Literal["error", "drop"] = "error",
    ) -> None:
        self.d = d
        self.level = level
        self.d_range = d_range
        self.max_lags = max_lags
        self.history = history
        self.missing = missing

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = self.missing == "drop"
        return tags

    def _values(self, X: Data, *, reset: bool = False, least: int = 1) -> Array:
        values: Array = validate_data(
            self,
            _times.without_times(X),
            dtype=np.float64,
            reset=reset,
            ensure_min_samples=least,
            ensure_all_finite="allow-nan",
        )
        if self.missing == "error":
            refuse_missing(_times.take(values, _times.order(X, "X")), X, "X", 'give missing="drop"')
        elif self.missing != "drop":
            # Interpolation would use later rows.
            raise InputError(f"`missing` is {self.missing!r}, but must be error or drop")
        return values

    def fit(self, X: Data, y: Data = None) -> "FracDiff":
        """Chooses the orders, and keeps the training data as the past of later rows."""
        X, is_auto = _times.checked(X, "X"), isinstance(self.d, str) and self.d == "auto"
        values = self._values(X, reset=True, least=2 if is_auto else 1).copy()
        orders = np.empty(values.shape[1])
        if is_auto:
            options = {"level": self.level, "d_range": self.d_range, "max_lags": self.max_lags}
            for k, column in enumerate(values.T):
                with in_column(X, k):
                    orders[k], _ = search_column(X, k, column[~np.isnan(column)], options)
        elif np.shape(self.d) in ((), orders.shape):
            orders[:] = self.d
        else:
            raise InputError(f"`d` has {np.size(self.d)} orders, but `X` has {len(orders)} columns")
        self.d_, self.mean_, self.training_ = orders, _first_values(values), values
        self._stored_times, self._stored_labels = _times.times(X), _integer_labels(X)
        return self

    def partial_fit(self, X: Data, y: Data = None) -> "FracDiff":
        """Adds rows to the past, and keeps the orders. A row replaces a stored one of its time."""
        if not hasattr(self, "d_"):
            return self.fit(X)
        X = _times.in_order(X, "X")
        values, times, labels = self._values(X), _times.times(X), _integer_labels(X)
        if self._stored_times is None:
            self.training_ = np.vstack([self.training_, values])
        elif times is None:
            raise InputError("the training rows had times, so `X` needs them too")
        else:
            self._stored_times, self.training_, _ = self._merged(self._stored_times, times, values)
        self.mean_ = _first_values(self.training_)
        if labels is not None and self._stored_labels is not None:
            self._stored_labels = np.r_[self._stored_labels, labels]
        return self

    def _merged(self, stored: Times, times: Times, values: Array) -> tuple[Times, Array, Rows]:
        """The stored rows and these in time order, and where each of these then stands."""
        if stored.dtype.kind != times.dtype.kind:
            raise InputError("`X` and the training rows must both have dates, or both durations")
        kept = ~np.isin(stored, times)
        joined = np.concatenate([stored[kept], times])
        rows = np.argsort(joined, kind="stable")
        merged = np.vstack([self.training_[kept], values])[rows]
        return joined[rows], merged, np.flatnonzero(rows >= kept.sum())

    def _filter(self, values: Array, past: Array | None, level: Array, inverse: bool) -> Array:
        # A column with no value yet starts from its first one here.
        level = np.nan_to_num(np.where(np.isnan(level), _first_values(values), level))
        pasts = [None] * len(self.d_) if past is None else past.T
        columns = [
            diff(column, d, inverse=inverse, mean=mean, history=history, missing=self.missing)
            for column, d, mean, history in zip(values.T, self.d_, level, pasts, strict=True)
        ]
        return np.column_stack(columns)

    def _by_times(self, stored: Times, times: Times, values: Array, inverse: bool) -> Array:
        _, merged, places = self._merged(stored, times, values)
        _check_past(stored, times, inverse)
        level = _first_values(merged)
        if not inverse:
            return self._filter(merged[: places[-1] + 1], None, level, inverse)[places]
        # A column that begins among the differences has its level only in what is stored.
        level = np.where(np.isin(np.isnan(merged).argmin(axis=0), places), self.mean_, level)
        # Each run of differences needs the levels of all the rows before it.
        for run in np.split(places, np.flatnonzero(np.diff(places) > 1) + 1):
            past = merged[: run[0]] if run[0] else None
            merged[run] = self._filter(merged[run], past, level, inverse)
        return merged[places]

    def _by_position(self, labels: Rows | None, values: Array, inverse: bool) -> Array:
        start = self.training_[:_SAME_START]
        if inverse:
            start = self._filter(start, None, self.mean_, inverse=False)
        rows = min(len(values), len(start))
        starts_afresh = len(values) > 1 and np.allclose(
            values[:rows],
            start[:rows],
            rtol=1e-12,
            atol=1e-12 * np.abs(np.nan_to_num(start)).max(),
            equal_nan=True,
        )
        if starts_afresh or not self.history:
            return self._filter(values, None, self.mean_, inverse)
        stored = self._stored_labels
        is_earlier = labels is not None and stored is not None and labels.min() < stored.max()
        if is_earlier and not np.isin(cast(Rows, labels), cast(Rows, stored)).any():
            message = (
                "the labels of `X` lie before or among the training rows', but it is filtered as "
                "if it followed them; use TimeSeriesSplit, or give the rows a DatetimeIndex"
            )
            warn("unknown-past", message)
        return self._filter(values, self.training_, self.mean_, inverse)

    def _apply(self, X: Data, values: Array, inverse: bool) -> Array:
        rows = _times.order(X, "X")
        times, values = _times.times(_times.take(X, rows)), _times.take(values, rows)
        if self.history and times is not None and self._stored_times is not None:
            result = self._by_times(self._stored_times, times, values, inverse)
        else:
            result = self._by_position(_integer_labels(X), values, inverse)
        return result if rows is None else result[np.argsort(rows)]

    def transform(self, X: Data) -> Array:
        """Differences each column."""
        check_is_fitted(self)
        return self._apply(X, self._values(X), inverse=False)

    def inverse_transform(self, X: Data) -> Array:
        """Turns differences, or forecasts of those after the training data, back into levels."""
        check_is_fitted(self)
        named = hasattr(X, "columns") or not hasattr(self, "feature_names_in_")
        values = self._values(X) if named else np.asarray(X, dtype=np.float64)
        if values.ndim != 2 or values.shape[1] != self.n_features_in_:
            raise ValueError(
                f"X has the shape {values.shape}, but needs {self.n_features_in_} columns"
            )
        return self._apply(X, values, inverse=True)
