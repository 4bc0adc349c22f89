"""From users' containers to float64 arrays, and back. pandas and polars are optional."""

import operator
import secrets
import sys
from collections.abc import Sequence
from typing import Any, Protocol, TypeAlias, Union

import numpy as np
from numpy.typing import NDArray

from . import _times
from ._native import InputError
from ._times import is_from
from ._wording import label

Array: TypeAlias = NDArray[np.float64]
Data: TypeAlias = Any
"""A list, an array, or a pandas or polars Series or DataFrame."""
# The name is quoted because NumPy loads its random module only on first use.
Seed: TypeAlias = Union[int, "np.random.Generator"]
"""A number, or a NumPy generator to draw one from."""


class Column(Protocol):
    """A pandas or polars Series."""

    def to_list(self) -> list[Any]: ...


class Frame(Protocol):
    """A pandas or polars DataFrame."""

    @property
    def columns(self) -> Any: ...


Numbers: TypeAlias = NDArray[Any] | Sequence[Any]
OneSeries: TypeAlias = Numbers | Column

_FLOAT = np.dtype(np.float64)
# The arguments that `missing` applies to.
_SAMPLES = ("x", "y", "high", "low", "path")
_CURE = 'give missing="drop" or "interpolate"'


def _of_pandas(x: Data, name: str) -> Any:
    # Asking a frame for its types takes longer than a test of 2,500 values.
    if (array := x.to_numpy()).dtype is _FLOAT:
        return array
    if not {dtype.kind for dtype in (x.dtypes if x.ndim == 2 else [x.dtype])} <= set("biuf"):
        raise InputError(f"`{name}` must hold only numbers, but has the types {x.dtypes}")
    return x.to_numpy(dtype=np.float64, na_value=np.nan)


def _of_polars(x: Data, name: str) -> Any:
    columns = list(map(x.get_column, _times.series_names(x))) if _times.is_frame(x) else [x]
    dtypes = [column.dtype for column in columns]
    if not all(dtype.is_numeric() for dtype in dtypes):
        raise InputError(f"`{name}` must hold only numbers, but has the types {dtypes}")
    if len(columns) != 1:
        return _times.without_times(x).to_numpy()
    return columns[0].to_numpy()[:, None] if _times.is_frame(x) else x.to_numpy()


def floats(x: Data, name: str = "x") -> Array:
    """Any shape of real numbers. A float64 array is returned as it is."""
    if type(x) is np.ndarray and x.dtype is _FLOAT and x.flags.aligned:
        return x
    if library := _times.library_of(x):
        x = _of_pandas(x, name) if library == "pandas" else _of_polars(x, name)
        if x.dtype is _FLOAT and x.flags.aligned:
            return x  # type: ignore[no-any-return]
    try:
        if isinstance(x, (list, tuple)) and np.ma.MaskedArray in set(map(type, x)):
            x = np.ma.asarray(x)
        if isinstance(x, np.ma.MaskedArray) and x.dtype.kind in "biufO":
            x = np.where(np.ma.getmaskarray(x), np.nan, x.data)
        array = np.asarray(x)
        if array.dtype.kind in "biufO":
            return np.require(array, np.float64, ["A", "E"])
    except (TypeError, ValueError) as error:
        raise InputError(f"`{name}` must be a sequence of real numbers: {error}") from None
    raise InputError(f"`{name}` must hold real numbers, not {array.dtype}")


def ordered(x: Data, name: str = "x", counts_gaps: bool = False) -> tuple[Array, bool]:
    """`floats`, with the oldest row first; and whether any row had to move."""
    if type(x) is np.ndarray:
        return floats(x, name), False
    checked = _times.checked(x, name, counts_gaps=counts_gaps)
    array = floats(checked, name)
    if name != "regressors" and _times.is_frame(x) and not array.shape[1]:
        raise InputError(f"`{name}` has no column of numbers")
    return array, checked is not x


def refuse_missing(values: Array, x: Data, name: str, cure: str = _CURE) -> None:
    """Names the first NaN among the `values` of `x`, which are in time order."""
    # The least value is NaN if any is, and needs no memory.
    if not values.size or not np.isnan(values.min()):
        return
    row, *column = map(int, np.unravel_index(np.isnan(values).argmax(), values.shape))
    x = _times.without_times(_times.in_order(x))
    place = f"index {row}" + ("" if (text := label(x, row)) is None else f" ({text})")
    if _times.is_frame(x):
        place += f" of the column `{x.columns[column[0] if column else 0]}`"
    elif column:
        place += f" of column {column[0]}"
    raise InputError(f"`{name}` has NaN at {place}; {cure}")


def series(
    x: Data, name: str = "x", *, counts_gaps: bool = False, allow_nan: bool = False
) -> Array:
    """One contiguous series, in time order. A matrix of one column will do."""
    array, _ = ordered(x, name, counts_gaps)
    if array.ndim == 2 and array.shape[1] == 1:
        array = array[:, 0]
    if array.ndim != 1:
        raise InputError(
            f"`{name}` has the shape {array.shape}, not one series; pass one column at a time"
        )
    if name in _SAMPLES and not allow_nan:
        refuse_missing(array, x, name)
    return array if array.flags.c_contiguous else np.ascontiguousarray(array)


def matrix(
    x: Data, name: str = "x", *, counts_gaps: bool = False, allow_nan: bool = False
) -> Array:
    """Series as columns, in time order. One series is one column."""
    array, _ = ordered(x, name, counts_gaps)
    if array.ndim not in (1, 2):
        raise InputError(f"`{name}` must have rows and columns, but has the shape {array.shape}")
    if name in _SAMPLES and not allow_nan:
        refuse_missing(array, x, name)
    return array[:, None] if array.ndim == 1 else array


def container(x: Data) -> dict[str, Any]:
    """What is needed to give results the container, index and names of `x`."""
    library = _times.library_of(x)
    if library is None:
        return {}
    index = x.index if library == "pandas" else None
    if _times.is_frame(x):
        return {"library": library, "index": index, "columns": _times.series_names(x)}
    return {"library": library, "index": index, "name": x.name}


def labels(x: Data) -> dict[str, Any]:
    """The `container` of `x` in time order."""
    return container(_times.in_order(x))


def like_rows(values: Array, x: Data, *, were_moved: bool = True) -> Data:
    """Values for every row of `x` in time order, put in its container and its own order."""
    rows = _times.order(x) if were_moved else None
    values = values if rows is None else values[np.argsort(rows)]
    if _times.is_from("polars", x) and (time := _times.time_column(x)) is not None:
        polars, numbers = sys.modules["polars"], iter(values.T)
        return polars.DataFrame(
            [x[name] if name == time else polars.Series(name, next(numbers)) for name in x.columns]
        )
    like = container(x)
    return labelled(values, like, like.get("index"))


def labelled(values: Array, like: dict[str, Any], index: Data = None) -> Data:
    """The values in that container. Without an `index`, they end where its rows do."""
    if not like:
        return values
    module = sys.modules.get(like["library"]) or __import__(like["library"])
    if like["library"] == "pandas" and index is None:
        index = like["index"][len(like["index"]) - len(values) :]
    if values.ndim == 1:
        name = like["columns"][0] if "columns" in like else like["name"]
        if like["library"] == "polars":
            return module.Series(name, values)
        return module.Series(values, index=index, name=name, copy=False)
    columns = like["columns"] if "columns" in like else [like["name"]]
    if like["library"] == "polars":
        return module.DataFrame(values, schema=columns, orient="row")
    return module.DataFrame(values, index=index, columns=columns, copy=False)


def positions(x: Data, season: float | None = None) -> list[int] | None:
    """Where each row stands in a regular pandas index that some rows were dropped from."""
    if not is_from("pandas", x) or len(x) < 2 or x.index.nlevels > 1 or x.index.hasnans:
        return None
    pandas, index = sys.modules["pandas"], _times.in_order(x).index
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
        step = max(np.gcd.reduce(np.diff(index.asi8)) // index.freq.n, 1)
        ahead = [index[-1] + int(step * k) for k in range(1, horizon + 1)]
        return pandas.PeriodIndex(ahead, dtype=index.dtype, name=index.name)
    if isinstance(index, pandas.DatetimeIndex):
        frequency = index.freq or pandas.DatetimeIndex(index, freq="infer").freq
        if frequency and index.is_monotonic_increasing:
            dates = pandas.date_range(index[-1], periods=horizon + 1, freq=frequency)
            return dates[1:].rename(index.name)
    if index.dtype.kind in "iu" and len(steps := set(np.diff(index))) == 1:
        return pandas.Index(index[-1] + steps.pop() * np.arange(1, horizon + 1), name=index.name)
    return pandas.RangeIndex(1, horizon + 1, name="ahead")


def monte_carlo(replications: int | range, seed: Seed | None) -> dict[str, Any]:
    """A count is the replications from 0, and a range is a part of a larger study."""
    if not isinstance(replications, range):
        replications = range(operator.index(replications))
    elif seed is None or isinstance(seed, np.random.Generator):
        raise InputError(
            "a range of replications is part of a study, and so needs that study's `seed` number"
        )
    if replications.step != 1 or replications.start < 0 or not replications:
        raise InputError(
            f"the replications are {replications}, but must be a count above 0 or a rising range"
        )
    if isinstance(seed, np.random.Generator):
        seed = int(seed.integers(2**63))
    return {
        "replications": (replications.start, replications.stop),
        "seed": secrets.randbits(63) if seed is None else seed,
    }
