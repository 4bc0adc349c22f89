"""Matches the rows of two containers by their times, and their columns by their names."""

from typing import Any

import numpy as np

from . import _times
from ._native import InputError
from ._warnings import warn


def column_names(x: Any) -> list[Any] | None:
    """The names of a frame's series, or the name of a Series."""
    if not _times.is_frame(x):
        return [x.name] if getattr(x, "name", None) else None
    return list(_times.series_names(x))


def _is_reordering(found: list[Any] | None, names: list[Any] | None) -> bool:
    if found is None or names is None:
        return False
    return len(found) == len(names) == len(set(names)) and set(found) == set(names)


def columns_like(x: Any, names: list[Any] | None) -> Any:
    """`x` with its columns in the order of `names`. Other names are left to match by position."""
    if names is None or not _times.is_frame(x) or not _is_reordering(column_names(x), names):
        return x
    time = _times.time_column(x)
    return x[names if time is None else [time, *names]]


def rows_like(x: Any, names: list[Any] | None) -> Any:
    """The same for the rows of a pandas object that has one for each series."""
    is_named = _times.is_from("pandas", x) and _is_reordering(list(x.index), names)
    return x.loc[names] if is_named else x


def comparable_times(x: Any, other: Any, names: tuple[str, str]) -> tuple[Any, Any] | None:
    """The times of both, if both have them."""
    first, second = _times.times(x), _times.times(other)
    if first is None or second is None:
        return None
    if first.dtype.kind != second.dtype.kind or _times.has_zone(x) != _times.has_zone(other):
        raise InputError(
            f"`{names[0]}` and `{names[1]}` have different indices, since only one has a time zone "
            "or dates; align them first"
        )
    return first, second


def paired(x: Any, other: Any, names: tuple[str, str], *, strict: bool = True) -> tuple[Any, Any]:
    """Two containers for the same rows, in time order. One with no times follows the other's order.

    Times must agree. If `strict`, so must any other pandas labels.
    """
    rows, other_rows = _times.order(x, names[0]), _times.order(other, names[1])
    if both := comparable_times(x, other, names):
        agree = np.array_equal(_times.take(both[0], rows), _times.take(both[1], other_rows))
    else:
        labelled = _times.is_from("pandas", x) and _times.is_from("pandas", other)
        agree = not (strict and labelled) or x.index.equals(other.index)
        rows = other_rows = other_rows if rows is None else rows
        if rows is not None and len(x) != len(other):
            raise InputError(f"`{names[0]}` has {len(x)} rows, but `{names[1]}` has {len(other)}")
    if not agree:
        raise InputError(f"`{names[0]}` and `{names[1]}` have different indices; align them first")
    return _times.take(x, rows), _times.take(other, other_rows)


def past_of(x: Any, history: Any) -> Any:
    """The rows of `history` that come before those of `x`, with its columns in their order."""
    history = columns_like(history, column_names(x))
    both = comparable_times(x, history, ("x", "history"))
    if both is None or not len(x) or not len(history):
        return history
    history = _times.checked(history, "history", counts_gaps=True)
    earlier = np.flatnonzero(_times.times(history) < both[0].min())
    if not len(earlier):
        raise InputError(f"`history` has no row before {both[0].min()}, where `x` begins")
    return _times.take(history, earlier)


def check_future(regressors: Any, index: Any) -> None:
    """Warns if the regressors of a forecast are dated within the sample that has this `index`."""
    future, known = _times.times(regressors), None if index is None else _times.of_index(index)
    if future is None or known is None or future.dtype.kind != known.dtype.kind:
        return
    if len(future) and future.min() <= known[-1]:
        message = (
            f"`regressors` begin within the sample, which ends at {index[-1]}, but are used for "
            "the steps after it; pass their future values"
        )
        warn("past-regressors", message)
