"""Results whose attributes are the keys of the `fts` program's JSON."""

import contextlib
import copy
import html
import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from . import _alignment, _frames, _times
from ._native import FractsError, InputError, Outcome
from ._warnings import UNKNOWN_CODE, warn
from ._warnings import ResultWarning as ResultWarning  # Pickles of the first release name it here.
from ._wording import reword, reword_warnings

if TYPE_CHECKING:
    from matplotlib.axes import Axes

PICKLE_VERSION = 1
# An empty list under any other key becomes an array.
_TEXT_LISTS = ("warnings", "warning_codes")


def _friendly(value: Any) -> Any:
    """Objects for dictionaries, and arrays for lists of numbers, with NaN for what is absent."""
    if isinstance(value, dict):
        return Record(value)
    if not isinstance(value, list):
        return value
    innermost = value
    while isinstance(innermost, list) and innermost:
        innermost = innermost[0]
    if isinstance(innermost, (dict, str)):
        return [_friendly(item) for item in value]
    return np.array(value, dtype=np.float64)


@contextlib.contextmanager
def naming_columns(x: Any) -> Iterator[None]:
    """Gives an error about one of the columns of `x` that column's name."""
    try:
        yield
    except FractsError as error:
        raise type(error)(reword(str(error), x)) from None


def checked_state(state: dict[str, Any]) -> dict[str, Any]:
    if state["version"] > PICKLE_VERSION:
        raise FractsError(
            f"this result was pickled in format {state['version']}; upgrade fracts to open it"
        )
    return state


class Record:
    """Named values, read as attributes or as items."""

    # The key of the list of entries, in a result that is a table.
    _ENTRIES: ClassVar[str | None] = None

    def __init__(self, fields: dict[str, Any]) -> None:
        self._fields: dict[str, Any] | None = fields

    def _all(self) -> dict[str, Any]:
        return self._fields or {}

    def to_dict(self) -> dict[str, Any]:
        """Everything as plain lists and numbers, ready for `json.dumps`."""
        return copy.deepcopy(self._all())

    def _scalars(self) -> dict[str, Any]:
        """The single values, with the ends of the interval."""
        fields = self._all()
        row = {
            k: v for k, v in fields.items() if not isinstance(v, list | dict) and k != "interval"
        }
        if "interval" in fields:
            row["lower"], row["upper"] = fields["interval"] or (None, None)
        return row

    def _series(self) -> list[Any] | None:
        return None

    def to_frame(self, key: str | None = None) -> Any:
        """A pandas frame of the single values, of a table's entries, or of the part called `key`.

        A matrix such as "beta" has the names of the series.
        """
        key = key or self._ENTRIES
        if key is None:
            return _frames.of_rows([self._scalars()])
        if key not in self:
            parts = [name for name, part in self._all().items() if isinstance(part, list | dict)]
            raise InputError(f"`key` is {key!r}, but must be one of: {', '.join(parts)}")
        return _frames.of_part(key, self._all()[key], self._series())

    def _holding(self, key: str) -> dict[str, Any]:
        """Fields among which `key` is right."""
        return self._all()

    def __getitem__(self, key: str) -> Any:
        fields = self._holding(key)
        if key == "warning_codes" and key not in fields and "warnings" in fields:
            return [UNKNOWN_CODE] * len(fields["warnings"])
        if key in ("chosen", "relations", "series_white_noise"):
            return [Record(item) for item in fields[key]]
        return list(fields[key]) if key in _TEXT_LISTS else _friendly(fields[key])

    def __contains__(self, key: object) -> bool:
        return isinstance(key, str) and key in self._holding(key)

    def _attribute(self, name: str) -> Any:
        if not name.startswith("_"):
            with contextlib.suppress(KeyError):
                return self[name]
        raise AttributeError(f"{type(self).__name__} has no attribute {name!r}")

    def __getattr__(self, name: str) -> Any:
        return self._attribute(name)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._all()]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Record) and self._all() == other._all()

    def __repr__(self) -> str:
        fields = ", ".join(f"{key}={value!r}" for key, value in self._all().items())
        return f"{type(self).__name__}({fields})"

    def __getstate__(self) -> dict[str, Any]:
        return {"version": PICKLE_VERSION, "fields": self._all()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._fields = checked_state(state)["fields"]


class Result(Record):
    """The base of every result with a summary. It pickles whole."""

    def __init__(
        self, outcome: Outcome, inputs: dict[str, Any] | None = None, data: Any = None
    ) -> None:
        """`data` is the user's container, whose labels the warnings will use."""
        self._outcome: Outcome | None = outcome
        self._fields = None
        self._summary = ""
        self._inputs = inputs or {}
        if _times.is_frame(data):
            self._inputs["series"] = _alignment.column_names(data)
        if outcome.warnings:
            self._reword(outcome, data)
        for code, message in outcome.warnings:
            warn(code, reword(message, data))

    def _reword(self, outcome: Outcome, data: Any) -> None:
        """Puts the labels of the user's data in the warnings and the summary."""
        reword_warnings(self._all(), data)
        self._summary = reword(outcome.summary(), data)

    def _all(self) -> dict[str, Any]:
        if self._fields is None and self._outcome is not None:
            self._fields = self._outcome.to_dict()
        return self._fields or {}

    def _series(self) -> list[Any] | None:
        names = self._inputs.get("series", self._inputs.get("like", {}).get("columns"))
        return None if names is None else list(names)

    def _sample(self) -> dict[str, Any]:
        """The data that only the Rust value holds, and that `_refit` will need."""
        return {}

    def _all_inputs(self) -> dict[str, Any]:
        """The inputs with the data, which an unpickled result holds without a new search."""
        return self._inputs if self._outcome is None else {**self._inputs, **self._sample()}

    def _refit(self) -> Outcome:
        raise NotImplementedError

    def _native(self) -> Outcome:
        """The Rust value, which an unpickled result makes again from its data and settings."""
        if self._outcome is None:
            self._outcome = self._refit()
            stored, found = self["loglik"], self._outcome.to_dict()["loglik"]
            if not math.isclose(stored, found, rel_tol=1e-9, abs_tol=1e-4):
                message = (
                    f"this version finds the log-likelihood {found}, not the stored {stored}, and "
                    "its methods use the new estimates; fit again to see them"
                )
                warn("refit-differs", message)
        return self._outcome

    def summary(self) -> str:
        """The text that the `fts` program prints."""
        return self._summary or self._native().summary()

    def __repr__(self) -> str:
        return self.summary()

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(self.summary())}</pre>"

    def __getstate__(self) -> dict[str, Any]:
        return {**super().__getstate__(), "summary": self.summary(), "inputs": self._all_inputs()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(state)
        self._outcome, self._summary, self._inputs = None, state["summary"], state["inputs"]


def axes(ax: "Axes | None") -> "Axes":
    """The axes given, or those of a new figure."""
    if ax is not None:
        return ax
    try:
        from matplotlib import pyplot
    except ImportError as error:
        raise ImportError("plot() needs matplotlib: pip install matplotlib") from error
    return pyplot.subplots(layout="constrained")[1]
