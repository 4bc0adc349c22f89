"""One analysis of each column of a frame."""

import collections
import functools
import os
import threading
from collections.abc import Callable, Iterator, Mapping
from typing import Any, Generic, TypeVar, cast

import numpy as np

from . import _alignment, _data, _frames, _times
from ._data import Data
from ._native import FractsError, InputError
from ._results import PICKLE_VERSION, Result, checked_state
from ._warnings import collected_warnings, warn

_Result = TypeVar("_Result", bound=Result)
_Function = TypeVar("_Function", bound=Callable[..., Result])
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


def _on_all_cores(work: Callable[[int], Any], count: int) -> list[Any]:
    """The libraries release the GIL, so threads suffice. The caller is one, and so sees Ctrl-C."""
    results: list[Any] = [None] * count
    waiting, failures = collections.deque(range(count)), list[BaseException]()

    def take_turns() -> None:
        try:
            while waiting:
                try:
                    k = waiting.popleft()
                except IndexError:
                    return
                results[k] = work(k)
        except BaseException as failure:
            waiting.clear()
            failures.append(failure)

    asked = os.environ.get("RAYON_NUM_THREADS", "")
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    threads = min((int(asked) if asked.isdigit() else 0) or cores or 1, count)
    helpers = [threading.Thread(target=take_turns) for _ in range(threads - 1)]
    for helper in helpers:
        helper.start()
    take_turns()
    for helper in helpers:
        if not failures:
            helper.join()
    if failures:
        raise failures[0]
    return results


def _own_span(column: Data) -> slice | None:
    """The rows from the first value to the last, or None if those are all."""
    is_absent = np.isnan(_data.floats(column).ravel())
    if is_absent.all():
        raise InputError("it has no values")
    if not (is_absent[0] or is_absent[-1]):
        return None
    return slice(int(is_absent.argmin()), len(is_absent) - int(is_absent[::-1].argmin()))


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


def _panel(function: Callable[..., Result], x: Data, options: dict[str, Any]) -> Panel[Any]:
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

    def analyse(k: int) -> tuple[Result | FractsError, list[str]]:
        with collected_warnings() as codes:
            try:
                column, own = x[names[k]] if time is None else x[[time, names[k]]], options
                if rows := _own_span(column):
                    column = _times.take(column, rows)
                if regressors is not None:
                    own = options | {"regressors": _times.take(regressors, rows)}
                return function(column, **own), codes
            except FractsError as error:
                return error.with_traceback(None), ["an error"]

    outcomes, causes = zip(*_on_all_cores(analyse, len(names)), strict=True)
    if all(isinstance(o, FractsError) and str(o) == str(outcomes[0]) for o in outcomes):
        # The fault is then the call's, and no column's.
        raise outcomes[0]
    _sum_up(names, [of_labels + codes for codes in causes])
    return Panel(dict(zip(names, outcomes, strict=True)))


def by_column(function: _Function) -> _Function:
    """Lets a function of one series take a frame of several, and give a Panel."""
    positional = function.__code__.co_varnames[1 : function.__code__.co_argcount]

    @functools.wraps(function)
    def of_any(x: Data, *args: Any, **options: Any) -> Any:
        is_several = _times.is_frame(x) and x.shape[1] > 1 + (_times.time_column(x) is not None)
        if not is_several or len(args) > len(positional):
            return function(x, *args, **options)
        return _panel(function, x, dict(**dict(zip(positional, args, strict=False)), **options))

    return cast(_Function, of_any)
