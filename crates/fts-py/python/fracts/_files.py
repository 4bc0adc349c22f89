"""The program's reader of files, for pandas."""

import os
import re
from collections.abc import Mapping, Sequence
from typing import IO, Any, Literal, TypeAlias

import numpy as np

from . import _frames, _native
from ._data import Data
from ._warnings import warn
from ._work import aside

Name: TypeAlias = str | int
_FREQUENCIES = {"year": "Y", "quarter": "Q", "month": "M"}
_WORDS = "none|oldest-first|newest-first|year-month|columns|across|comma|point|dmy|drop"
_VALUE = r"'(?:[^']|'\\'')*'|[^\s,;]+"
_FLAG = re.compile(
    rf"(`[^`]*`)|--where ({_VALUE})(?=,)|--by ({_VALUE})(?= \(it)|--na=([^\s,;]+)"
    rf"|--([a-z]+(?:-[a-z]+)*)(?: (\d+|{_WORDS})\b)?"
)


def _keyword(found: re.Match[str]) -> str:
    quoted, condition, by, code, flag, value = found.groups()
    if condition or by:
        text = (condition or by).removeprefix("'").removesuffix("'").replace("'\\''", "'")
        column, _, label = text.partition("=")
        return f"where={{{column!r}: {label!r}}}" if condition else f"by={text!r}"
    if quoted or code:
        return quoted or f"na={code}"
    name = {"from": "start", "to": "end"}.get(flag, flag.replace("-", "_"))
    if value is None:
        return "keep_codes=True" if name == "keep_codes" else f"`{name}`"
    return f"{name}={value if value.isdigit() else repr(value)}"


def _in_python(message: str) -> str:
    """The reader's message with keywords in place of flags."""
    return _FLAG.sub(_keyword, message)


def _texts(values: Any) -> list[str]:
    if values is None:
        return []
    return [str(value) for value in ([values] if np.ndim(values) == 0 else values)]


def _index(pandas: Any, name: str, unit: str, values: Any) -> Any:
    if unit == "number":
        is_whole = (values == values.round()).all() and np.abs(values).max() < 2**53
        return pandas.Index(values.astype(np.int64) if is_whole else values, name=name)
    dates = pandas.DatetimeIndex(values.view("datetime64[us]"), name=name)
    return dates.to_period(_FREQUENCIES[unit]) if unit in _FREQUENCIES else dates


def read(
    path: "str | os.PathLike[str] | IO[Any]",
    column: Name | Sequence[Name] | None = None,
    *,
    where: Mapping[Name, Any] | None = None,
    by: Name | None = None,
    start: Any = None,
    end: Any = None,
    log: bool = False,
    missing: Literal["keep", "drop", "interpolate", "error"] = "keep",
    na: Any = None,
    keep_codes: bool = False,
    layout: Literal["columns", "year-month", "across"] | None = None,
    table: Name | None = None,
    row_order: Literal["oldest-first", "newest-first"] | None = None,
    time: Name | None = None,
    date_order: Literal["dmy", "mdy", "ymd"] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    sheet: Name | None = None,
    header: int | None = None,
    last_line: int | None = None,
) -> Data:
    """A file's numeric columns as a pandas DataFrame, oldest row first, with NaN in any gaps.

    It reads text, workbooks, Stata and Parquet files, also in gzip or zip, as they were downloaded.
    The keywords are the flags of the `fts` program, with `start` and `end` for `--from` and `--to`.
    Columns, tables, sheets and lines count from 1. `where` maps a column to a value, or to a list.

    Years, quarters and months give a PeriodIndex, and finer times a DatetimeIndex. The frame's
    `attrs["notes"]` says how the file was read.

    >>> import io
    >>> file = io.StringIO("site;year;x\\nA;2002;1,5\\nA;2001;2,5\\nB;2001;7")
    >>> x = read(file, where={"site": "A"})["x"]
    >>> x.index.year.tolist(), x.tolist()
    ([2001, 2002], [2.5, 1.5])
    """
    pandas = _frames.pandas_module("read()")
    if isinstance(path, str | os.PathLike):
        file: str | bytes = os.path.expanduser(path)
    else:
        file = path.read()
        file = file.encode() if isinstance(file, str) else file
    names = {"by": by, "table": table, "time": time, "sheet": sheet, "from": start, "to": end}
    options = {key: None if name is None else str(name) for key, name in names.items()}
    settings = options | {
        "column": _texts(column),
        "where": [(str(key), text) for key, some in (where or {}).items() for text in _texts(some)],
        "na": _texts(na),
        "missing": missing,
        "keep_codes": keep_codes,
        "layout": layout,
        "row_order": row_order,
        "date_order": date_order,
        "decimal": decimal,
        "delimiter": delimiter,
        "encoding": encoding,
        "header": header,
        "last_line": last_line,
    }
    try:
        found = aside(lambda: _native.read(file, settings))
    except _native.InputError as error:
        raise _native.InputError(_in_python(str(error))) from None
    for code, message in found["warnings"]:
        warn(code, _in_python(message))
    index = _index(pandas, *found["time"]) if "time" in found else None
    frame = pandas.DataFrame(np.array(found["columns"]).T, index, found["names"], copy=False)
    if log:
        if (is_negative := frame <= 0).any(axis=None):
            name = is_negative.any().idxmax()
            place = f"`{name}` is {frame[name].min()} at {frame[name].idxmin()}"
            raise _native.InputError(f"{place}, but `log` needs positive values")
        frame = np.log(frame)
    frame.attrs["notes"] = [_in_python(note) for note in found["notes"]]
    return frame
