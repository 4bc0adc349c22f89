"""The base of the results that have a summary."""

import contextlib
import html
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from . import _times
from ._native import FractsError, Outcome
from ._records import Record
from ._warnings import ResultWarning as ResultWarning  # Pickles of the first release name it here.
from ._warnings import warn
from ._wording import reword, reword_warnings

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@contextlib.contextmanager
def naming_columns(x: Any) -> Iterator[None]:
    """Gives an error about one of the columns of `x` that column's name."""
    try:
        yield
    except FractsError as error:
        raise type(error)(reword(str(error), x)) from None


class Result(Record):
    """The base of every result with a summary. It pickles whole."""

    _is_unworded, _can_wait = False, True

    def __init__(
        self, outcome: Outcome, inputs: dict[str, Any] | None = None, data: Any = None
    ) -> None:
        """`data` is the user's container, whose labels the warnings will use."""
        self._outcome: Outcome | None = outcome
        self._fields = None
        self._summary = ""
        self._inputs = inputs or {}
        if _times.is_frame(data):
            self._inputs["series"] = _times.series_names(data)
        doubts = outcome.warnings
        # Labels may change under us, but without them the rewording can wait.
        self._is_unworded = bool(doubts) and self._can_wait and _times.library_of(data) is None
        if doubts and not self._is_unworded:
            self._reword(outcome, data)
        for code, message in doubts:
            warn(code, reword(message, data))

    def _reword(self, outcome: Outcome, data: Any) -> None:
        """Puts the labels of the user's data in the warnings and the summary."""
        reword_warnings(self._all(), data)
        self._summary = reword(outcome.summary(), data)

    def _all(self) -> dict[str, Any]:
        if self._is_unworded and self._outcome is not None:
            self._fields = self._outcome.to_dict()
            reword_warnings(self._fields, None)
            self._summary, self._is_unworded = reword(self._outcome.summary(), None), False
        if self._fields is None and self._outcome is not None:
            self._fields = self._outcome.to_dict()
        return self._fields or {}

    def _series(self) -> list[Any] | None:
        names = self._inputs.get("series", self._inputs.get("like", {}).get("columns"))
        return None if names is None else list(names)

    def summary(self) -> str:
        """The text that the `fts` program prints."""
        if self._is_unworded:
            self._all()
        return self._summary or (self._outcome.summary() if self._outcome else "")

    def __repr__(self) -> str:
        return self.summary()

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(self.summary())}</pre>"

    def __getstate__(self) -> dict[str, Any]:
        # A list of names opens without pandas.
        inputs = self._inputs | ({"series": self._series()} if "series" in self._inputs else {})
        return {**super().__getstate__(), "summary": self.summary(), "inputs": inputs}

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
