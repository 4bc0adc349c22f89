"""The parts of a result as pandas frames."""

from typing import Any

import numpy as np

from ._native import InputError

# These have a column for each relation.
_RELATIONS = ("alpha", "beta")
# These have a value for each series.
_BY_SERIES = ("d", "se", "mu", "xi")


def pandas_module(caller: str = "to_frame()") -> Any:
    try:
        return __import__("pandas")
    except ImportError as error:
        raise ImportError(f"{caller} needs pandas: pip install pandas") from error


def of_rows(rows: list[dict[str, Any]]) -> Any:
    """A nested value gets a dotted name."""
    return pandas_module().json_normalize(rows)


def of_part(key: str, part: Any, series: list[Any] | None) -> Any:
    """A list of records, a record, or numbers whose axes may run over the named `series`."""
    pandas = pandas_module()
    if isinstance(part, dict):
        return of_rows([part])
    if not isinstance(part, list):
        raise InputError(f"`{key}` is {part!r}, which is no table or matrix")
    if part and isinstance(part[0], dict):
        return of_rows(part)
    values = np.array(part, dtype=object if part and isinstance(part[0], str) else np.float64)
    names = series if series and values.shape[-1] == len(series) else None
    if values.ndim == 1:
        return pandas.DataFrame({key: values}, index=names if key in _BY_SERIES else None)
    if values.ndim == 3:
        lags = {lag: of_part(key, matrix, series) for lag, matrix in enumerate(part, 1)}
        return pandas.concat(lags, names=["lag", None])
    if key in _RELATIONS:
        # Johansen's relations may end in a constant or a trend.
        rows = series and [*series, "deterministic"][: len(values)]
        return pandas.DataFrame(values, rows, range(1, values.shape[1] + 1))
    names = names if len(values) == values.shape[1] and key != "roots" else None
    return pandas.DataFrame(values, names, names)
