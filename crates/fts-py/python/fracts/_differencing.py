import contextlib
import functools
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, Literal, TypedDict, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

from . import _alignment, _data, _missing, _native, parts
from ._data import Array, Column, Data, Frame, Numbers
from ._missing import Missing
from ._panel import by_column
from ._results import Result
from ._warnings import warn
from ._wording import reword
from ._work import LARGE, aside, stoppable

if TYPE_CHECKING:
    from typing_extensions import Unpack

_Container = TypeVar("_Container", bound=Column | Frame)
_DEFAULTS: dict[str, Any] = {}
_UNSET = (None, None, None, None)


@contextlib.contextmanager
def in_column(x: Data, position: int | None) -> Iterator[None]:
    """Starts an error with the name of this column of `x`, or else its position."""
    try:
        yield
    except _native.FractsError as error:
        prefix = "" if position is None else reword(f"column {position}: ", x)
        raise type(error)(f"{prefix}{error}") from None


def search_column(
    x: Data, position: int | None, column: Array, options: dict[str, Any]
) -> tuple[float, float]:
    """The smallest order of one column of `x` and its level, with warnings that name the column."""
    outcome = stoppable(_native.smallest_d)(_data.series(column), options)
    prefix = "" if position is None else f"column {position}: "
    for code, message in outcome.warnings:
        warn(code, reword(prefix + message, x))
    found = outcome.to_dict()
    return found["d"], found["mean"]


def _filtered(values: Array, d: float, options: dict[str, Any]) -> Array:
    # The default method takes a few nanoseconds a value, and the others far longer.
    work = len(values) >> 6
    if options:
        past = options.get("history")
        rows = len(values) + (0 if past is None else len(past))
        is_default = all(options.get(key) is None for key in ("method", "width", "threshold"))
        work = rows >> 6 if is_default else rows << 4
    if work < LARGE:
        return _native.diff(values, d, options)
    return aside(lambda: _native.diff(values, d, options))


def _own_values(
    column: Array, past: Array | None, missing: Missing
) -> tuple[Array, Array | None, NDArray[np.bool_]]:
    """The values of a column and of its past, and which rows of the column have one."""
    known = 0 if past is None else len(past)
    whole = column if past is None else np.r_[past, column]
    if missing == "interpolate":
        whole = _missing.interpolated(whole)
    present = ~np.isnan(whole)
    past = whole[:known][present[:known]]
    return whole[known:][present[known:]], past if len(past) else None, present[known:]


class _DiffOptions(TypedDict, total=False):
    inverse: bool
    history: Data
    mean: float | None
    width: int | None
    threshold: float | None
    method: Literal["auto", "direct", "fft", "exponentials"] | None
    demean: bool
    d_range: tuple[float, float] | None
    level: float | None
    max_lags: int | None
    missing: Missing


@overload
def diff(x: Numbers, d: float | Literal["auto"], **options: "Unpack[_DiffOptions]") -> Array: ...
@overload
def diff(
    x: _Container, d: float | Literal["auto"], **options: "Unpack[_DiffOptions]"
) -> _Container: ...
def diff(
    x: Data,
    d: float | Literal["auto"],
    *,
    inverse: bool = False,
    history: Data = None,
    mean: float | None = None,
    width: int | None = None,
    threshold: float | None = None,
    method: Literal["auto", "direct", "fft", "exponentials"] | None = None,
    demean: bool = False,
    d_range: tuple[float, float] | None = None,
    level: float | None = None,
    max_lags: int | None = None,
    missing: Missing = "error",
) -> Data:
    """The fractional difference (1-L)^d of a series or of each column, with zeros before the start.

    The result has the length and container of `x`. Nothing is subtracted but a given `mean`, or
    with `demean` the sample's. `d="auto"` takes each column's `smallest_d`, under any `d_range`,
    `level` and `max_lags`. `inverse` undoes the same call. `width` or `threshold` cuts the weights
    to a fixed window. With `missing="drop"`, each column's own values are filtered, and its NaN
    stay in place.

    `history` holds the undifferenced values before `x`, so that chunks equal one pass and forecasts
    of differences turn into levels. With times, only its rows before `x` count.

    >>> diff([1, 2, 3, 4], 0.5)
    array([1.    , 1.5   , 1.875 , 2.1875])
    >>> diff([0], 0.5, inverse=True, history=[1, 2, 3, 4])
    array([2.5390625])
    """
    options = _DEFAULTS
    if not isinstance(d, str) and (d_range, level, max_lags) != (None, None, None):
        raise _native.InputError('`d_range`, `level` and `max_lags` are for d="auto"')
    if demean and (inverse or history is not None or (mean, width, threshold, None) != _UNSET):
        raise _native.InputError("`demean` takes no `inverse`, `history`, `mean` or fixed window")
    is_plain = not demean and history is None and (mean, width, threshold, method) == _UNSET
    if inverse or not is_plain:
        options = {
            "inverse": inverse,
            "demean": demean,
            "mean": mean,
            "width": width,
            "threshold": threshold,
            "method": method,
        }
    values, were_moved = _data.ordered(x)
    pasts = None if history is None else _data.matrix(_alignment.past_of(x, history), "history")
    if (width, threshold) != (None, None) and values.ndim > 0 and not isinstance(d, str):
        known = 0 if pasts is None else len(pasts)
        if doubt := _native.warm_up(d, len(values), known, options):
            warn(doubt[0], f"{doubt[1]}, or give the `history`")
    if missing != "error":
        _missing.check(missing)
    elif (
        values.shape[1:] in ((), (1,)) and values.ndim and pasts is None and not isinstance(d, str)
    ):
        try:
            result = _filtered(values.ravel(), d, options).reshape(values.shape)
        except _native.FractsError:
            _data.refuse_missing(values, x, "x")
            with in_column(x, 0 if values.ndim == 2 else None):
                raise
        return result if values is x else _data.like_rows(result, x, were_moved=were_moved)
    elif values.ndim == 2 and is_plain and not isinstance(d, str):
        # The loop below names the column and the row of any fault.
        with contextlib.suppress(_native.FractsError):
            panel = functools.partial(_native.diff_columns, values, d, inverse)
            result = panel() if values.size >> 6 < LARGE else aside(panel)
            return _data.like_rows(result, x, were_moved=were_moved)

    columns = _data.matrix(values, allow_nan=True)
    if missing == "error":
        _data.refuse_missing(values, x, "x")
    if pasts is not None and pasts.shape[1] != columns.shape[1]:
        raise _native.InputError(
            f"`history` has {pasts.shape[1]} columns, but `x` has {columns.shape[1]}"
        )
    if isinstance(d, str) and (d != "auto" or options is not _DEFAULTS):
        raise _native.InputError(
            '`d` must be a number, or "auto" with no option of the filter; see smallest_d'
        )
    filtered = []
    for k in range(columns.shape[1]):
        column, past = columns[:, k], None if pasts is None else pasts[:, k]
        if missing != "error":
            column, past, present = _own_values(column, past, missing)
        column, position = np.ascontiguousarray(column), k if values.ndim == 2 else None
        with in_column(x, position):
            if isinstance(d, str):
                search = {"d_range": d_range, "level": level, "max_lags": max_lags}
                order, origin = search_column(x, position, column, search)
                filtered.append(_filtered(column, order, {"mean": origin}))
            else:
                past = None if past is None else np.ascontiguousarray(past)
                filtered.append(_filtered(column, d, {**options, "history": past}))
        if missing != "error":
            whole = np.full(len(columns), np.nan)
            whole[present] = filtered[-1]
            filtered[-1] = whole
    result = filtered[0] if values.ndim == 1 else np.array(filtered).T.reshape(values.shape)
    return _data.like_rows(result, x, were_moved=were_moved)


def coefficients(d: float, n: int) -> Array:
    """The first `n` weights of (1-L)^d.

    >>> coefficients(0.5, 3)
    array([ 1.   , -0.5  , -0.125])
    """
    return stoppable(_native.coefficients)({"d": d, "n": n})


class SmallestD(Result):
    """`diff(x, d, mean=mean)` passes the ADF `test` at this `level`.

    The difference keeps the memory `remaining_d`, and is stationary only if that is below 1/2.
    """

    d: float
    mean: float
    level: float
    test: parts.Test
    remaining_d: float | None
    warnings: list[str]
    warning_codes: list[str]


@by_column
def smallest_d(
    x: Data,
    *,
    d_range: tuple[float, float] = (0.0, 1.0),
    level: float = 0.05,
    max_lags: int | None = None,
    missing: Missing = "error",
) -> SmallestD:
    """The smallest order whose difference passes the ADF test. It raises if none in the range does.

    >>> from fracts import simulate
    >>> 0 < smallest_d(simulate.fbm(2000, hurst=0.5, seed=1)).d < 1
    True
    """
    x = _missing.mended(x, missing)
    return SmallestD(
        stoppable(_native.smallest_d)(
            _data.series(x), {"d_range": d_range, "level": level, "max_lags": max_lags}
        ),
        data=x,
    )
