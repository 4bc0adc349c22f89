"""Named values, whose attributes are the keys of the `fts` program's JSON."""

import contextlib
import copy
import inspect
import typing
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from . import _frames
from ._native import FractsError, InputError
from ._warnings import UNKNOWN_CODE

PICKLE_VERSION = 2
# An empty list under any other key becomes an array.
_LISTS = ("warnings", "warning_codes", "chosen", "relations", "series_white_noise")


def _record_class(annotation: Any) -> "type[Record] | None":
    """The class of the records that an annotation holds, if any."""
    if parts := typing.get_args(annotation):
        return next(filter(None, map(_record_class, parts)), None)
    return annotation if isinstance(annotation, type) and issubclass(annotation, Record) else None


def _friendly(value: Any, nested: "type[Record] | None") -> Any:
    """Objects for dictionaries, and arrays for lists of numbers, with NaN for what is absent."""
    if isinstance(value, dict):
        return (nested or Record)(value)
    if not isinstance(value, list):
        return value
    innermost = value
    while isinstance(innermost, list) and innermost:
        innermost = innermost[0]
    if isinstance(innermost, (dict, str)):
        return [_friendly(item, nested) for item in value]
    return np.array(value, dtype=np.float64)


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
    # The class of the records under each key.
    _NESTED: ClassVar["dict[str, type[Record] | None]"] = {}

    def __init_subclass__(cls) -> None:
        # A result that other results also hold has the keys of the record that it extends.
        if not inspect.get_annotations(cls) and cls.__bases__[0] is not Record:
            cls.__annotations__ = inspect.get_annotations(cls.__bases__[0])
        hints = inspect.get_annotations(cls)
        cls._NESTED = {key: _record_class(hint) for key, hint in hints.items()}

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
        if key in _LISTS and not fields[key]:
            return []
        return _friendly(fields[key], self._NESTED.get(key))

    def __contains__(self, key: object) -> bool:
        return isinstance(key, str) and key in self._holding(key)

    # A type checker must not see this, or it would allow any name.
    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            if not name.startswith("_"):
                with contextlib.suppress(KeyError):
                    return self[name]
            raise AttributeError(f"{type(self).__name__} has no attribute {name!r}")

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
