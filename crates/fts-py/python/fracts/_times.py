"""What the labels of a container's rows say about time.

Times are a pandas index of dates, periods or durations, such a level of a MultiIndex, or the one
temporal column of a polars frame. Integers are not times, since sorting leaves them in any order.
"""

import contextlib
import functools
import re
import sys
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._native import InputError
from ._warnings import warn

Times: TypeAlias = NDArray[Any]
Rows: TypeAlias = NDArray[np.intp]

_NUMERIC_DATE = re.compile(r"(\d{1,2})[-/.](\d{1,2})[-/.](\d{4})")
_YEAR_AND_MORE = re.compile(r"\d{4}.|.\d{4}")
_TICKS_IN_A_DAY = {"D": 1} | {
    unit: 86400 * 1000**k for k, unit in enumerate(("s", "ms", "us", "ns"))
}
_CALENDAR_STEPS = {1: "months", 3: "quarters", 12: "years"}


@functools.cache
def _kind(cls: type) -> tuple[str | None, bool]:
    """The library of a container, and whether it has columns."""
    for library in "pandas", "polars":
        module = sys.modules.get(library)
        if module is not None and issubclass(cls, (module.Series, module.DataFrame)):
            return library, issubclass(cls, module.DataFrame)
    return None, hasattr(cls, "columns")


def library_of(x: Any) -> str | None:
    return _kind(x.__class__)[0]


def is_from(library: str, x: Any) -> bool:
    return _kind(x.__class__)[0] == library


def is_frame(x: Any) -> bool:
    return _kind(x.__class__)[1]


@functools.cache
def _is_temporal(dtype: type) -> bool:
    return bool(dtype.is_temporal())  # type: ignore[attr-defined]


def time_column(x: Any) -> str | None:
    """The name of the one temporal column of a polars frame."""
    if _kind(x.__class__) != ("polars", True):
        return None
    temporal = list(map(_is_temporal, map(type, x.dtypes)))
    return x.columns[temporal.index(True)] if temporal.count(True) == 1 else None


def series_names(x: Any) -> Any:
    """The columns of a frame, but for its times."""
    time = time_column(x)
    return x.columns if time is None else [name for name in x.columns if name != time]


def _is_plain(x: Any) -> bool:
    """Whether `x` is quickly seen to have rising times that are closer than months, as most do."""
    if is_from("pandas", x):
        index = x.index
        if type(index) is not sys.modules["pandas"].DatetimeIndex:
            return False
        if not (index.is_monotonic_increasing and index.is_unique):
            return False
        ticks, unit = index.asi8, getattr(index, "unit", "ns")
    elif (name := time_column(x)) is None or (values := x[name].to_numpy()).dtype.kind != "M":
        return False
    else:
        ticks, unit = values.view(np.int64), np.datetime_data(values.dtype)[0]
        if (ticks[1:] <= ticks[:-1]).any():
            return False
    # NaT is the least of these integers, so a step from it is long.
    return len(ticks) > 1 and ticks.item(1) - ticks.item(0) < 27 * _TICKS_IN_A_DAY[unit]


def without_times(x: Any) -> Any:
    """`x` with only its series as columns."""
    name = time_column(x)
    return x if name is None else x.drop(name)


def as_times(index: Any) -> Any:
    pandas = sys.modules["pandas"]
    if isinstance(index, (pandas.DatetimeIndex, pandas.PeriodIndex, pandas.TimedeltaIndex)):
        return index
    if isinstance(index, pandas.MultiIndex):
        dated = [k for k, level in enumerate(index.levels) if as_times(level) is not None]
        return as_times(index.get_level_values(dated[0])) if len(dated) == 1 else None
    if index.dtype.kind == "m":
        return pandas.TimedeltaIndex(index)
    if index.dtype.kind == "M" or (index.dtype == object and index.inferred_type == "date"):
        return pandas.DatetimeIndex(index)
    return None


def starts(periods: Any) -> Times:
    """When each period of a pandas index begins."""
    try:
        values: Times = periods.to_timestamp().values
    except sys.modules["pandas"].errors.OutOfBoundsDatetime:
        # Before pandas 3, those stamps reach back only to 1677.
        values = periods.asfreq("D", "start").asi8.view("datetime64[D]").astype("datetime64[s]")
    return values


def of_index(index: Any) -> Times | None:
    """The times of a pandas index, in UTC if they have a zone."""
    found = as_times(index)
    if found is None:
        return None
    if getattr(found, "tz", None) is not None:
        found = found.tz_convert(None)
    values: Times = starts(found) if hasattr(found, "to_timestamp") else found.values
    return values


def times(x: Any) -> Times | None:
    """The time of each row, if `x` has times."""
    if is_from("pandas", x):
        return of_index(x.index)
    name = time_column(x)
    return None if name is None else np.asarray(x[name].to_numpy())


def has_zone(x: Any) -> bool:
    if is_from("pandas", x):
        return getattr(as_times(x.index), "tz", None) is not None
    return getattr(x[time_column(x)].dtype, "time_zone", None) is not None


def _repeats(x: Any) -> bool:
    """Whether some of the times of `x`, which are in order, are equal."""
    if is_from("pandas", x):
        return not as_times(x.index).is_unique
    values = times(x)
    return values is not None and bool((values[1:] == values[:-1]).any())


def order(x: Any, name: str = "x") -> Rows | None:
    """The rows of `x` from the oldest, or None if they stand so already or have no times."""
    if is_from("pandas", x):
        index = as_times(x.index)
        if index is None:
            return None
        if x.index.nlevels > 1 and not index.is_unique:
            raise InputError(
                f"the times of `{name}` repeat within its MultiIndex, so it holds several series; "
                "use unstack() to give each a column"
            )
        if index.is_monotonic_increasing:
            return None
    values = times(x)
    if values is None:
        return None
    if len(values) > 1 and (values[1:] >= values[:-1]).all():
        return None
    # Only NaT differs from itself.
    if len(absent := np.flatnonzero(values != values)):
        raise InputError(f"`{name}` has no time at position {absent[0]}; drop or date that row")
    if len(values) < 2:
        return None
    rows = np.argsort(values, kind="stable")
    if len(tied := np.flatnonzero(values[rows[1:]] == values[rows[:-1]])):
        raise InputError(
            f"the times of `{name}` are out of order and {values[rows[tied[0]]]} repeats, so it "
            "may hold several series; use pivot() or groupby(), or sort it if it is one"
        )
    return rows


def take(x: Any, rows: Rows | slice | None) -> Any:
    """Those rows of a container, or all of them."""
    if rows is None:
        return x
    if is_from("pandas", x):
        return x.iloc[rows]
    return x[rows] if is_from("polars", x) else np.asanyarray(x)[rows]


def in_order(x: Any, name: str = "x") -> Any:
    """`x` with its oldest row first."""
    return take(x, order(x, name))


def _readings(label: object) -> list[Any]:
    """A text as a date with the day first and then with the month first, or None where it fails."""
    found = [None, None]
    if isinstance(label, str) and _YEAR_AND_MORE.search(label):
        parts = _NUMERIC_DATE.match(label)
        for k in range(2):
            text = label if parts is None else f"{parts[3]}-{parts[2 - k]:0>2}-{parts[1 + k]:0>2}"
            with contextlib.suppress(ValueError, OverflowError):
                found[k] = sys.modules["pandas"].Timestamp(text).tz_localize(None)
    return found


def _labels_fall(index: Any) -> bool:
    """Whether labels that are not times seem to run from the newest."""
    if index.nlevels > 1 or len(index) < 2:
        return False
    if index.dtype.kind in "iuf":
        return bool(index.name is not None and index.is_monotonic_decreasing and index.is_unique)
    ends = zip(_readings(index[0]), _readings(index[-1]), strict=True)
    falls = [first > last for first, last in ends if first is not None and last is not None]
    return bool(falls) and all(falls)


def _absent_periods(x: Any) -> str | None:
    """Which months, quarters or years are absent from `x`, whose times are in order."""
    values = times(x)
    if values is None or values.dtype.kind != "M" or len(values) < 3:
        return None
    if values[1] - values[0] < np.timedelta64(27, "D"):
        return None
    if is_from("pandas", x) and has_zone(x):
        values = as_times(x.index).tz_localize(None).values
    months = values.astype("datetime64[M]")
    steps = np.diff(months).astype(np.int64)
    step = int(steps.min())
    if step not in _CALENDAR_STEPS or (steps % step).any() or steps.max() == step:
        return None
    count, first = (steps // step - 1).sum(), months[np.argmax(steps > step)]
    return f"{count} of its {_CALENDAR_STEPS[step]}, the first after {first}"


def checked(x: Any, name: str = "x", *, counts_gaps: bool = False) -> Any:
    """`in_order`, with a warning of whatever else in the labels may mislead.

    A caller that `counts_gaps` allows for absent rows itself.
    """
    if _is_plain(x):
        return x
    if is_from("pandas", x):
        if as_times(x.index) is None:
            if _labels_fall(x.index):
                message = (
                    f"the labels of `{name}` fall from {x.index[0]} to {x.index[-1]}, but its "
                    "first row is taken as the oldest; reverse it, or give it a DatetimeIndex"
                )
                warn("unsorted-times", message)
            return x
    elif time_column(x) is None:
        return x
    rows = order(x, name)
    x = take(x, rows)
    if rows is not None:
        cure = "sort_index()" if is_from("pandas", x) else "sort()"
        message = f"the times of `{name}` do not rise, so its rows were taken in time order"
        warn("unsorted-times", f"{message}; {cure} does the same with no warning")
    elif _repeats(x):
        message = f"some times of `{name}` repeat, and each row counts as a step of its own"
        warn("repeated-times", f"{message}; if it holds several series, use pivot() or groupby()")
    if not counts_gaps and (absent := _absent_periods(x)):
        message = f"`{name}` lacks {absent}, and the rows that it has are taken as evenly spaced"
        warn("uneven-times", f'{message}; fill them in, or give arfima missing="keep"')
    return x
