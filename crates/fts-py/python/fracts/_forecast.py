import importlib
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _data, _frames, _times, parts
from ._data import Array, Data
from ._native import InputError
from ._records import PICKLE_VERSION, checked_state
from ._results import Result, axes

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_PARTS = ("mean", "se", "lower", "upper")


def shown_before(horizon: int) -> int:
    """How many of the last values a plot of forecasts shows."""
    return max(60, 5 * horizon)


def _on_axis(index: Data) -> Data:
    """The labels as matplotlib can draw them, or None if they are no rising times or numbers."""
    times = _times.as_times(index)
    if times is None:
        return index if index.dtype.kind in "iuf" and index.is_monotonic_increasing else None
    if hasattr(times, "to_timestamp"):
        times = __import__("pandas").DatetimeIndex(_times.starts(times), name=times.name)
    return times if times.dtype.kind == "M" else None


def _likely_next(past: Data, steps: int) -> Data:
    """Places for forecasts after irregular labels: the next weekdays, or else the usual step."""
    step = np.sort(past[1:] - past[:-1])[(len(past) - 1) // 2]
    if past.dtype.kind == "M" and step == np.timedelta64(1, "D") and past.day_of_week.max() < 5:
        return __import__("pandas").bdate_range(past[-1], periods=steps + 1, normalize=False)[1:]
    return past[-1:].repeat(steps) + step * np.arange(1, steps + 1)


def time_axis(
    index: Data, rows: int, steps: int, future: Data = None
) -> tuple[Data, Data, str | None]:
    """Where to draw the last `rows` of the data and the `steps` after them, and the axis's name."""
    past = None if index is None or rows < 2 else _on_axis(index[-rows:])
    if past is None:
        return np.arange(1 - rows, 1), np.arange(1, steps + 1), "periods ahead"
    ahead = None if future is None or future.name == "ahead" else _on_axis(future)
    if ahead is None or (ahead.dtype.kind == "M") != (past.dtype.kind == "M"):
        ahead = _likely_next(past, steps)
    return past, ahead, past.name or ("time" if past.dtype.kind == "M" else "row")


def tidy_dates(ax: "Axes", places: Data) -> None:
    """Whole dates would overlap."""
    if places.dtype.kind == "M":
        dates = importlib.import_module("matplotlib.dates")
        ax.xaxis.set_major_formatter(dates.ConciseDateFormatter(ax.xaxis.get_major_locator()))


class Forecast:
    """Forecasts from one period ahead, in the container of the data.

    The errors take the parameters as known, and the intervals take the errors as Gaussian.
    """

    mean: Data
    se: Data
    lower: Data
    upper: Data
    confidence: float
    # The pandas labels of the recent values.
    _recent_index: Data = None

    def __init__(
        self,
        native: list[Any],
        confidence: float,
        recent: Array,
        like: dict[str, Any],
        index: Data = None,
    ) -> None:
        mean, se, intervals = (np.array(part, dtype=np.float64) for part in native)
        if index is None:
            index = _data.future_index(like, len(mean))
        elif like.get("library") != "pandas":
            raise InputError("`index` labels pandas forecasts, so fit a pandas Series or DataFrame")
        elif len(index) != len(mean):
            raise InputError(f"`index` has {len(index)} labels, but there are {len(mean)} steps")
        self.mean, self.se, self.lower, self.upper = (
            _data.labelled(part, like, index)
            for part in (mean, se, intervals[..., 0], intervals[..., 1])
        )
        self.confidence = confidence
        self._recent = recent
        if index is not None:
            self._recent_index = like["index"][-len(recent) :]

    @property
    def exp_mean(self) -> Data:
        """For a series of logarithms, the expected values on the original scale."""
        return np.exp(self.mean + self.se**2 / 2)

    @property
    def exp_se(self) -> Data:
        """For a series of logarithms, the standard errors on the original scale."""
        return self.exp_mean * np.sqrt(np.expm1(self.se**2))

    @property
    def exp_median(self) -> Data:
        """For a series of logarithms, the medians on the original scale."""
        return np.exp(self.mean)

    @property
    def exp_lower(self) -> Data:
        """For a series of logarithms, the intervals' lower ends on the original scale."""
        return np.exp(self.lower)

    @property
    def exp_upper(self) -> Data:
        """For a series of logarithms, the intervals' upper ends on the original scale."""
        return np.exp(self.upper)

    def to_dict(self) -> dict[str, Any]:
        """The four parts as plain lists."""
        return {name: np.asarray(getattr(self, name)).tolist() for name in _PARTS}

    def to_frame(self) -> Data:
        """A pandas frame of `mean`, `se`, `lower` and `upper`, each over the series if several."""
        pandas, names = _frames.pandas_module(), getattr(self.mean, "columns", None)
        index = getattr(self.mean, "index", None)
        if index is None:
            index = pandas.RangeIndex(1, len(self.mean) + 1, name="ahead")
        arrays = {name: np.asarray(getattr(self, name)) for name in _PARTS}
        if arrays["mean"].ndim == 1:
            return pandas.DataFrame(arrays, index)
        frames = {name: pandas.DataFrame(part, index, names) for name, part in arrays.items()}
        return pandas.concat(frames, axis=1)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draws the end of the data, and the forecasts with their band."""
        ax, recent = axes(ax), _data.matrix(self._recent, "recent")
        mean, _, lower, upper = (_data.matrix(getattr(self, name), name) for name in _PARTS)
        future = getattr(self.mean, "index", None)
        before, ahead, label = time_axis(self._recent_index, len(recent), len(mean), future)
        names = getattr(self.mean, "columns", None)
        for k in range(mean.shape[1]):
            (line,) = ax.plot(before, recent[:, k], label=None if names is None else names[k])
            ax.plot(ahead, mean[:, k], "--", color=line.get_color())
            ax.fill_between(
                ahead, lower[:, k], upper[:, k], color=line.get_color(), alpha=0.2, linewidth=0
            )
        ax.set(xlabel=label, title=f"Forecasts, with their {self.confidence:.0%} band")
        if mean.shape[1] > 1 and names is not None:
            ax.legend()
        tidy_dates(ax, before)
        return ax

    def __repr__(self) -> str:
        return "\n".join(f"{name}:\n{getattr(self, name)}" for name in _PARTS)

    def __getstate__(self) -> dict[str, Any]:
        return {"version": PICKLE_VERSION, "fields": vars(self)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(checked_state(state)["fields"])


class Backtest(Result):
    """Forecasts of the end of a series, each made with no later data, beside simple rivals.

    Each of `models` has a `name` and `forecasts`, with a row for each origin. Its `count`, `rmse`,
    `mae`, `coverage`, `dm` and `p_value` run over the horizons. A negative `dm` favours the model.
    """

    origins: Array
    refit: int | None
    models: list[parts.BacktestModel]

    def model(self, name: str = "model") -> parts.BacktestModel:
        """The model itself, or the rival `last`, `last_season`, `mean`, `ar1` or `har`."""
        by_name = {model.name: model for model in self.models}
        if name not in by_name:
            raise InputError(f"`name` is {name!r}, but must be one of: {', '.join(by_name)}")
        return by_name[name]
