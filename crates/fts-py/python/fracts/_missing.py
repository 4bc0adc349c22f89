"""Drops or fills missing values, as the program's `--missing` does."""

from typing import Literal, TypeAlias

import numpy as np

from . import _data, _times
from ._data import Array, Data
from ._native import InputError
from ._warnings import warn

Missing: TypeAlias = Literal["error", "drop", "interpolate"]


def check(missing: str | None) -> None:
    if missing not in ("error", "drop", "interpolate"):
        raise InputError(f"`missing` is {missing!r}, but must be error, drop or interpolate")


def interpolated(column: Array) -> Array:
    """With straight lines across the gaps. Missing ends stay so."""
    known = np.flatnonzero(~np.isnan(column))
    if not len(known):
        return column
    return np.interp(np.arange(len(column)), known, column[known], left=np.nan, right=np.nan)


def together(parts: dict[str, Data], missing: Missing, *, season: bool = False) -> list[Data]:
    """Named containers of the same rows in time order, less the rows that any of them lacks.

    With a `season`, it warns if that moves the later rows within their cycle.
    """
    check(missing)
    if missing == "error":
        return list(parts.values())
    arrays = [_data.floats(part, name) for name, part in parts.items()]
    for name, array in zip(parts, arrays, strict=True):
        if array.ndim not in (1, 2) or array.shape[:1] != arrays[0].shape[:1]:
            raise InputError(f"`{name}` has the shape {array.shape}, not a row for each time")
    mended = [
        part if _data.container(part) else array
        for part, array in zip(parts.values(), arrays, strict=True)
    ]
    if missing == "interpolate":
        arrays = [np.apply_along_axis(interpolated, 0, a) if a.size else a for a in arrays]
        mended = [_data.like_rows(a, part) for a, part in zip(arrays, mended, strict=True)]
    kept = np.flatnonzero(~np.isnan(np.column_stack(arrays)).any(axis=1))
    if not len(kept):
        raise InputError(f"no row of `{'` and `'.join(parts)}` has all its values")
    if season and kept[-1] - kept[0] >= len(kept):
        message = "rows were dropped, which shifts the season of those after them"
        warn("shifted-season", f'{message}; use missing="interpolate"')
    return [_times.take(part, kept) for part in mended]


def mended(x: Data, missing: Missing, name: str = "x", *, season: bool = False) -> Data:
    """`together`, for one container in any order."""
    if missing == "error":
        return x
    return together({name: _times.checked(x, name, counts_gaps=True)}, missing, season=season)[0]


def counted(x: Data, missing: Missing, season: float | None) -> tuple[Data, dict[str, object]]:
    """`mended`, and the options that remove a `season` in spite of any absent rows."""
    if missing != "drop" or season is None:
        x = mended(x, missing)
        return x, {} if season is None else {"season": season, "rows": _data.positions(x, season)}
    x = _times.checked(x, counts_gaps=True)
    places = np.array(_data.positions(x, season) or range(len(x)))
    x, rows = together({"x": x, "rows": places}, missing)
    return x, {"season": season, "rows": _data.counts(rows - rows[0])}
