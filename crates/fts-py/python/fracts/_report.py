"""The whole analysis of some series, as findings and a page."""

import html
import os
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from . import _data, _missing, _native, _times, parts
from ._data import Array, Data
from ._missing import Missing
from ._native import FractsError, InputError, Outcome
from ._results import Result
from ._warnings import warn
from ._wording import labels_named, reword, reword_warnings
from ._work import aside

_TIME_NAMES = ("date", "datetime", "time", "timestamp", "year", "month", "quarter", "period")


class Report(Result):
    """The findings on each series, and on them together. A notebook shows the page."""

    results: list[parts.SeriesReport]
    joint: parts.JointReport | None
    warnings: list[str]
    warning_codes: list[str]
    _ENTRIES = "results"

    def __init__(self, fields: dict[str, Any], summary: str, page: str) -> None:
        self._outcome, self._fields, self._summary = None, fields, summary
        self._inputs = {"page": page}

    def to_html(self, path: str | os.PathLike[str] | None = None) -> str:
        """The self-contained page, which is also written to any `path`, whole or not at all."""
        page: str = self._inputs["page"]
        if path is not None:
            _native.write_whole(Path(path), page)
        return page

    def _repr_html_(self) -> str:
        page = html.escape(self.to_html())
        return f'<iframe srcdoc="{page}" style="width:100%;height:40rem;border:0"></iframe>'


class _Column(NamedTuple):
    name: Any
    # The Python that gives it.
    expression: str
    values: Data


def _time_name(data: Data) -> Any:
    """The column of times in a pandas frame that has none in its index, as `read_csv` leaves it."""
    if not (_times.is_from("pandas", data) and _times.is_frame(data)):
        return None
    if _times.as_times(data.index) is not None:
        return None
    for name, dtype in data.dtypes.items():
        if dtype.kind == "M" or str(dtype).startswith("period"):
            return name
        if str(name).lower() in _TIME_NAMES and data[name].is_unique:
            return name
    return None


def _indexed(data: Data, name: Any) -> tuple[Data, str]:
    """`data` in the order of that column, and the Python that makes it so."""
    expression, times = f"data.set_index({name!r})", data[name]
    if not isinstance(times.iloc[0], str):
        return data.set_index(name).sort_index(), f"{expression}.sort_index()"
    try:
        data = data.set_index(name).rename(index=lambda text: np.datetime64(text, "s"))
    except ValueError:
        raise InputError(
            f"the column `{name}` holds times as text; read the file with fracts.read, or "
            "parse them with pandas.to_datetime"
        ) from None
    return data.sort_index(), f"{expression}.rename(index=pandas.Timestamp).sort_index()"


def _columns(data: Data) -> list[_Column]:
    if _times.is_frame(data):
        names, time = list(_times.series_names(data)), _times.time_column(data)
        if len(set(names)) < len(names):
            raise InputError("two columns of `data` have the same name")
        return [_Column(k, f"data[{k!r}]", data[[time, k]] if time else data[k]) for k in names]
    values = _data.matrix(data, "data")
    if values.shape[1] > 1:
        return [_Column(k, f"data[:, {k}]", column) for k, column in enumerate(values.T)]
    name = getattr(data, "name", None)
    return [_Column("x" if name in (None, "") else name, "data", data)]


def _present(x: Data, missing: Missing) -> tuple[Data, Array, list[int]]:
    """The rows that have their values, those values as columns, and the rows' places."""
    places = np.array(_data.positions(x) or range(len(x)))
    if missing == "error":
        _data.refuse_missing(_data.floats(x, "data"), x, "data")
    if np.isnan(_data.matrix(x, "data")).any(axis=1).all():
        raise InputError("no row of `data` has its values")
    x, rows = _missing.together({"data": x, "rows": places}, missing)
    return x, _data.matrix(x, "data"), (rows - rows[0]).astype(int).tolist()


def _axis(x: Data, rows: list[int]) -> tuple[str, Array]:
    """The name of the axis of time, and each row's place on it."""
    times = _times.times(x)
    if times is not None and times.dtype.kind == "M":
        seconds = times.astype("datetime64[s]").astype(np.float64)
        if seconds[-1] > seconds[0]:
            return "year", 1970 + seconds / (365.2425 * 86400)
    if _times.is_from("pandas", x) and x.index.dtype.kind in "iuf":
        labels = np.asarray(x.index, dtype=np.float64)
        if (np.diff(labels) > 0).all():
            return str(x.index.name or "row"), labels
    return "row", np.array(rows, dtype=np.float64)


def report(data: Data, *, missing: Missing = "drop") -> Report:
    """The analysis that an expert would make of a series, or of each column and all together.

    It allows for outliers, jumps, a season and a trend, says whether there is long memory and how
    much, and forecasts. Each of the `results` has a `finding`: "short-memory", "long-memory",
    "antipersistent", "unit-root", "spurious" or "unclear". This is `fts report`.

    >>> from fracts import simulate
    >>> report(simulate.arfima(1000, 0.3, seed=1)).results[0].finding
    'long-memory'
    """
    _missing.check(missing)
    if isinstance(data, str | os.PathLike):
        raise InputError("`data` is a path; give report(fracts.read(path))")
    notes = [*map(str, getattr(data, "attrs", {}).get("notes", ()))]
    if (time := _time_name(data)) is not None and len(data):
        data, expression = _indexed(data, time)
        notes.append(f"the time is in the column `{time}`, so `data` below is {expression}")
    data = _times.checked(data, "data", counts_gaps=_times.is_from("pandas", data))
    columns = _columns(data)
    if not 1 <= len(columns) <= _native.MOST_REPORTED:
        raise InputError(
            f"a report takes 1 to {_native.MOST_REPORTED} series, but `data` has {len(columns)}; "
            "fracts.memory screens any number"
        )
    doubts: list[tuple[str, str]] = []
    results, texts, described, kept, failures = [], [], [], [], []
    axis, has_gaps = "row", False
    for column in columns:
        try:
            x, values, rows = _present(column.values, missing)
            outcome = _native.report(np.ascontiguousarray(values[:, 0]), rows)
        except FractsError as error:
            cause = str(error).replace("`x`", "it")
            failures.append(type(error)(f"the series `{column.name}` has no report: {cause}"))
            doubts.append(("column-failed", f"the column `{column.name}` is left out: {cause}"))
            continue
        gaps = rows[-1] + 1 - len(rows)
        has_gaps |= gaps > 0 or bool(np.isnan(_data.floats(column.values)).any())
        if gaps:
            message = f"{column.name}: {gaps} rows have no value, and the rest were closed up"
            doubts.append(("dropped-rows", f"{message}, though they keep their place in a season"))
        fields: dict[str, Any] = {"column": str(column.name)} | outcome.to_dict()
        of_model = fields["arfima"]["warnings"] if fields["arfima"] else []
        labels = labels_named(outcome.summary() + " ".join(of_model), x)
        reword_warnings(fields, x)
        fields["conclusions"] = [reword(text, x) for text in fields["conclusions"]]
        axis, places = _axis(x, rows)
        described.append((str(column.name), outcome, places.tolist(), labels))
        texts.append(f"{column.name}: {reword(outcome.summary(), x)}")
        results.append(fields)
        kept.append(column)
    if not kept:
        raise failures[0]

    joint: Outcome | None = None
    names, together = [column.name for column in kept], "data"
    if len(kept) > 1:
        is_frame = _times.is_frame(data)
        if len(kept) < len(columns):
            together = f"data[{names!r}]" if is_frame else f"data[:, {names!r}]"
        try:
            _, values, rows = _present(
                data[names] if is_frame else _data.matrix(data, "data")[:, names], missing
            )
            joint = _native.joint_report(values, rows)
            texts.append(joint.summary())
        except FractsError as error:
            message = f"the series could not be analysed together: {error}"
            doubts.append(("no-joint-analysis", message))

    notes.append(f"{len(kept)} series of {len(columns[0].values)} rows, given from Python")
    options = {
        "source": ", ".join(map(str, names)) if len(names) < 4 else f"{len(names)} series",
        "axis": axis,
        "notes": notes,
        "warnings": [message for _, message in doubts],
        "series": [(str(column.name), column.expression) for column in kept],
        "together": together,
        "missing": missing if has_gaps else None,
    }
    page = aside(lambda: _native.report_page(described, joint, options))
    for fields in results:
        own = zip(fields["warning_codes"], fields["warnings"], strict=True)
        doubts += [(code, f"{fields['column']}: {message}") for code, message in own]
    for code, message in doubts:
        warn(code, message)
    whole = {
        "results": results,
        "joint": None if joint is None else joint.to_dict(),
        "warnings": [message for _, message in doubts],
        "warning_codes": [code for code, _ in doubts],
    }
    return Report(whole, "\n\n".join(texts), page)
