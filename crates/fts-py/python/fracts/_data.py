"""From users' containers to float64 arrays, and back. pandas and polars are optional."""

import operator
import secrets
import sys
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._native import InputError
from ._results import warn

Array: TypeAlias = NDArray[np.float64]
Data: TypeAlias = Any
"""A list, an array, or a pandas or polars Series or DataFrame."""

_FLOAT = np.dtype(np.float64)


def _is_from(library: str, x: object) -> bool:
    module = sys.modules.get(library)
    return module is not None and isinstance(x, (module.Series, module.DataFrame))


def floats(x: Data, name: str = "x") -> Array:
    """Any shape of real numbers. A float64 array is returned as it is."""
    if type(x) is np.ndarray and x.dtype is _FLOAT and x.flags.aligned:
        return x
    if _is_from("pandas", x):
        kinds = [dtype.kind for dtype in (x.dtypes if x.ndim == 2 else [x.dtype])]
        if not set(kinds) <= set("biuf"):
            raise InputError(f"`{name}` must hold only numbers, but has the types {x.dtypes}")
        is_dated = isinstance(
            x.index, (sys.modules["pandas"].DatetimeIndex, sys.modules["pandas"].PeriodIndex)
        )
        if is_dated and not x.index.is_monotonic_increasing:
            message = f"the dates of `{name}` do not rise, but no row is moved; use sort_index()"
            warn("unsorted-times", message, stacklevel=4)
        x = x.to_numpy(dtype=np.float64, na_value=np.nan)
    elif _is_from("polars", x):
        dtypes = x.dtypes if hasattr(x, "columns") else [x.dtype]
        if not all(dtype.is_numeric() for dtype in dtypes):
            raise InputError(f"`{name}` must hold only numbers, but has the types {dtypes}")
        x = x.to_numpy()
    elif isinstance(x, np.ma.MaskedArray) and x.dtype.kind in "biuf":
        x = np.ma.filled(x.astype(np.float64), np.nan)
    try:
        array = np.asarray(x)
        if array.dtype.kind in "biufO":
            return np.require(array, np.float64, ["A", "E"])
    except (TypeError, ValueError) as error:
        raise InputError(f"`{name}` must be a sequence of real numbers: {error}") from None
    raise InputError(f"`{name}` must hold real numbers, not {array.dtype}")


def series(x: Data, name: str = "x") -> Array:
    """One contiguous series. A matrix of one column will do."""
    array = floats(x, name)
    if array.ndim == 2 and array.shape[1] == 1:
        array = array[:, 0]
    if array.ndim != 1:
        raise InputError(
            f"`{name}` has the shape {array.shape}, not one series; pass one column at a time"
        )
    return array if array.flags.c_contiguous else np.ascontiguousarray(array)


def matrix(x: Data, name: str = "x") -> Array:
    """Series as columns. One series is one column."""
    array = floats(x, name)
    if array.ndim not in (1, 2):
        raise InputError(f"`{name}` must have rows and columns, but has the shape {array.shape}")
    return array[:, None] if array.ndim == 1 else array


def labels(x: Data) -> dict[str, Any]:
    """What is needed to give results the container, index and names of `x`."""
    for library in ("pandas", "polars"):
        if _is_from(library, x):
            names = {"columns": list(x.columns)} if hasattr(x, "columns") else {"name": x.name}
            return {"library": library, "index": getattr(x, "index", None), **names}
    return {}


def labelled(values: Array, like: dict[str, Any], index: Data = None) -> Data:
    """The values in that container. Without an `index`, they end where its rows do."""
    if not like:
        return values
    module = __import__(like["library"])
    name = like["columns"][0] if "columns" in like else like["name"]
    columns = like.get("columns", [name])
    if like["library"] == "polars":
        if values.ndim == 1:
            return module.Series(name, values)
        return module.DataFrame(values, schema=columns, orient="row")
    if index is None:
        index = like["index"][len(like["index"]) - len(values) :]
    if values.ndim == 1:
        return module.Series(values, index=index, name=name, copy=False)
    return module.DataFrame(values, index=index, columns=module.Index(columns), copy=False)


def positions(x: Data, season: float | None = None) -> list[int] | None:
    """Where each row stands in a regular pandas index that some rows were dropped from."""
    if not _is_from("pandas", x) or len(x) < 2 or x.index.nlevels > 1 or x.index.hasnans:
        return None
    pandas, index = sys.modules["pandas"], x.index
    if index.inferred_type == "date":
        index = pandas.DatetimeIndex(index)
    if isinstance(index, pandas.DatetimeIndex):
        local = index.tz_localize(None)
        days = local.to_numpy().astype("datetime64[D]")
        if np.diff(days).min() == np.timedelta64(1, "D") and np.is_busday(days).all():
            # Trading days count as they stand, but a weekday keeps its place after a holiday.
            candidates = [np.busday_count(days[0], days)] if season == 5 else []
        else:
            candidates = [np.asarray(12 * index.year + index.month), local.asi8, index.asi8]
    elif isinstance(index, pandas.PeriodIndex):
        candidates = [index.asi8]
    else:
        candidates = [np.asarray(index)] if index.dtype.kind in "iu" else []
    for counts in candidates:
        steps = np.diff(counts.astype(np.int64))
        if steps.min() > 0 and not (steps % steps.min()).any():
            rows = np.r_[0, np.cumsum(steps // steps.min())]
            # More gaps than values are a calendar, such as trading hours, whose rows count alone.
            return rows.tolist() if len(x) <= rows[-1] < 2 * len(x) else None
    return None


def seasonal(x: Data, season: float | None) -> dict[str, Any]:
    """The options that remove a season from `x`, counting the rows that its index lacks."""
    return {} if season is None else {"season": season, "rows": positions(x, season)}


def counts(values: Data, name: str = "scales") -> list[int] | None:
    """Whole numbers such as scales, which a result gives back as floats."""
    if values is None:
        return None
    numbers = floats(values, name).ravel()
    if not (np.isfinite(numbers) & (numbers == numbers.round()) & (numbers >= 0)).all():
        raise InputError(f"`{name}` must be whole numbers, but is {values}")
    return [int(number) for number in numbers]


def future_index(like: dict[str, Any], horizon: int) -> Data:
    """The next labels of a regular pandas index, or else the steps ahead from 1."""
    if like.get("library") != "pandas":
        return None
    pandas, index = __import__("pandas"), like["index"]
    if isinstance(index, pandas.PeriodIndex):
        return pandas.period_range(index[-1] + 1, periods=horizon, name=index.name)
    if isinstance(index, pandas.DatetimeIndex):
        frequency = index.freq or pandas.DatetimeIndex(index, freq="infer").freq
        if frequency and index.is_monotonic_increasing:
            dates = pandas.date_range(index[-1], periods=horizon + 1, freq=frequency)
            return dates[1:].rename(index.name)
    if index.dtype.kind in "iu" and len(steps := set(np.diff(index))) == 1:
        return pandas.Index(index[-1] + steps.pop() * np.arange(1, horizon + 1), name=index.name)
    return pandas.RangeIndex(1, horizon + 1, name="ahead")


def monte_carlo(replications: int | range, seed: int | None) -> dict[str, Any]:
    """A count is the replications from 0, and a range is a part of a larger study."""
    if not isinstance(replications, range):
        replications = range(operator.index(replications))
    elif seed is None:
        raise InputError(
            "a range of replications is part of a study, and so needs that study's `seed`"
        )
    if replications.step != 1 or replications.start < 0 or not replications:
        raise InputError(
            f"the replications are {replications}, but must be a count above 0 or a rising range"
        )
    return {
        "replications": (replications.start, replications.stop),
        "seed": secrets.randbits(63) if seed is None else seed,
    }
