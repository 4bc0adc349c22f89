"""One analysis of each column of a frame."""

import collections
import contextlib
import functools
from collections.abc import Callable, Iterator, Mapping
from typing import Any, Concatenate, Generic, ParamSpec, Protocol, TypeVar, cast, overload

import numpy as np
from numpy.typing import NDArray

from . import _alignment, _data, _frames, _times
from ._data import Array, Data, Frame, OneSeries
from ._native import FractsError, InputError
from ._records import PICKLE_VERSION, checked_state
from ._results import Result
from ._warnings import collected_warnings, warn
from ._work import on_all_cores

_Result = TypeVar("_Result", bound=Result)
_Options = ParamSpec("_Options")
# A warning names up to this many columns for each cause.
_NAMED = 3


class Panel(Mapping[Any, _Result], Generic[_Result]):
    """A result for each column. `panel[name]` is that column's, or raises its error."""

    def __init__(self, outcomes: dict[Any, _Result | FractsError]) -> None:
        self._outcomes = outcomes

    def __getitem__(self, name: Any) -> _Result:
        outcome = self._outcomes[name]
        if isinstance(outcome, FractsError):
            raise type(outcome)(f"the column `{name}`: {outcome}")
        return outcome

    def __contains__(self, name: object) -> bool:
        return name in self._outcomes

    def __iter__(self) -> Iterator[Any]:
        return iter(self._outcomes)

    def __len__(self) -> int:
        return len(self._outcomes)

    @property
    def errors(self) -> dict[Any, str]:
        """The cause for each column that has no result."""
        return {k: str(v) for k, v in self._outcomes.items() if isinstance(v, FractsError)}

    def to_frame(self) -> Data:
        """A pandas row for each column, with its scalars, its `warnings` and any `error`."""
        pandas, errors = _frames.pandas_module(), self.errors
        rows = [{} if name in errors else self[name]._scalars() for name in self]
        frame = pandas.DataFrame(rows, index=pandas.Index(list(self)))
        frame["warnings"] = [[] if name in errors else self[name]["warnings"] for name in self]
        frame["error"] = [errors.get(name) for name in self]
        return frame

    def __repr__(self) -> str:
        return f"Panel of {len(self)} columns, {len(self.errors)} with an error; see to_frame()"

    def __getstate__(self) -> dict[str, Any]:
        return {"version": PICKLE_VERSION, "outcomes": self._outcomes}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._outcomes = checked_state(state)["outcomes"]


def _own_span(is_absent: NDArray[np.bool_]) -> slice | None:
    """The rows from the first value to the last, or None if those are all."""
    if is_absent.all():
        raise InputError("it has no values")
    if not (is_absent[0] or is_absent[-1]):
        return None
    return slice(int(is_absent.argmin()), len(is_absent) - int(is_absent[::-1].argmin()))


def _whole_columns(x: Data) -> dict[int, Array]:
    """The values of each column that has them all, if the labels call for no warning."""
    with collected_warnings() as of_labels:
        _times.checked(x)
    try:
        values = _data.floats(x)
    except InputError:
        return {}
    if of_labels or not len(values):
        return {}
    return {k: values[:, k] for k in np.flatnonzero(~np.isnan(values.min(axis=0))).tolist()}


def _without_blank_rows(x: Data) -> Data:
    """`x` less any rows that have neither a time nor a value, as files often end."""
    times = _times.times(x)
    if times is None or not (undated := times != times).any():
        return x
    is_pandas = _times.is_from("pandas", x)
    absent = x.isna() if is_pandas else x.select(__import__("polars").all().is_null())
    return _times.take(x, np.flatnonzero(~(undated & absent.to_numpy().all(axis=1))))


def _sum_up(names: list[Any], causes: list[list[str]]) -> None:
    by_cause = collections.defaultdict(list)
    for name, codes in zip(names, causes, strict=True):
        for code in dict.fromkeys(codes):
            by_cause[code].append(f"`{name}`")
    if by_cause:
        parts = [
            f"{code} in {', '.join(some[:_NAMED])}"
            + (f" and {len(some) - _NAMED} more" if len(some) > _NAMED else "")
            for code, some in by_cause.items()
        ]
        count = f"{sum(map(bool, causes))} of {len(names)} columns need a second look"
        warn("panel", f"{count}: {'; '.join(parts)}. to_frame() has the warnings and errors")


def _panel(
    function: Callable[..., Result], x: Data, options: dict[str, Any], needs_labels: bool
) -> Panel[Any]:
    names, regressors = _alignment.column_names(x) or [], options.get("regressors")
    if len(set(names)) < len(names):
        raise InputError("some columns of `x` have the same name; give each its own")
    if regressors is None:
        x = _without_blank_rows(x)
    else:
        x, regressors = _alignment.paired(x, regressors, ("x", "regressors"))
    time = _times.time_column(x)
    with collected_warnings() as of_labels:
        x = _times.checked(x, counts_gaps=True)

    # A column's own container costs as much as a test, and holds the GIL.
    bare = {} if needs_labels or options.get("season") is not None else _whole_columns(x)

    def column(k: int) -> Data:
        return x[names[k]] if time is None else x[[time, names[k]]]

    def of_column(k: int) -> Result:
        if k in bare:
            with contextlib.suppress(FractsError):
                result = function(bare[k], **options)
                if result._outcome is not None and result._outcome.warnings:
                    result._reword(result._outcome, column(k))
                return result
        series = column(k)
        rows = _own_span(np.isnan(_data.floats(series).ravel()))
        own = {} if regressors is None else {"regressors": _times.take(regressors, rows)}
        return function(_times.take(series, rows), **options | own)

    def analyse(k: int) -> tuple[Result | FractsError, list[str]]:
        with collected_warnings() as codes:
            try:
                return of_column(k), codes
            except FractsError as error:
                return error.with_traceback(None), ["an error"]

    outcomes, causes = zip(*on_all_cores(analyse, len(names)), strict=True)
    if all(isinstance(o, FractsError) and str(o) == str(outcomes[0]) for o in outcomes):
        # The fault is then the call's, and no column's.
        raise outcomes[0]
    _sum_up(names, [of_labels + codes for codes in causes])
    return Panel(dict(zip(names, outcomes, strict=True)))


class ByColumn(Protocol[_Options, _Result]):
    """A function of one series that also takes a frame. One column alone gives no Panel."""

    @overload
    def __call__(
        self, x: OneSeries, *args: _Options.args, **options: _Options.kwargs
    ) -> _Result: ...
    @overload
    def __call__(
        self, x: Frame, *args: _Options.args, **options: _Options.kwargs
    ) -> Panel[_Result]: ...


def by_column(
    function: Callable[Concatenate[Data, _Options], _Result], *, needs_labels: bool = False
) -> ByColumn[_Options, _Result]:
    """Lets a function of one series take a frame of several, and give a Panel."""
    positional = function.__code__.co_varnames[1 : function.__code__.co_argcount]

    @functools.wraps(function)
    def of_any(x: Data, *args: Any, **options: Any) -> Any:
        is_several = _times.is_frame(x) and len(_times.series_names(x)) > 1
        if not is_several or len(args) > len(positional):
            return function(x, *args, **options)
        named = dict(**dict(zip(positional, args, strict=False)), **options)
        return _panel(function, x, named, needs_labels)

    return cast(ByColumn[_Options, _Result], of_any)


def by_labelled_column(
    function: Callable[Concatenate[Data, _Options], _Result],
) -> ByColumn[_Options, _Result]:
    """`by_column`, for a function whose result depends on the labels of the rows."""
    return by_column(function, needs_labels=True)
