from typing import TYPE_CHECKING, Any

import numpy as np

from . import _data, _frames
from ._data import Array, Data
from ._native import InputError
from ._results import PICKLE_VERSION, Record, Result, axes, checked_state

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_PARTS = ("mean", "se", "lower", "upper")


def shown_before(horizon: int) -> int:
    """How many of the last values a plot of forecasts shows."""
    return max(60, 5 * horizon)


def _continues(future: Data, past: Data) -> bool:
    """Whether the labels of forecasts lie on the axis of the data's."""
    is_alike = future.dtype.kind == past.dtype.kind and future.name != "ahead"
    return bool(is_alike and (past.dtype.kind in "iuM" or hasattr(past, "to_timestamp")))


def _on_axis(index: Data) -> Data:
    return index.to_timestamp() if hasattr(index, "to_timestamp") else index


class Forecast:
    """Forecasts from one period ahead, in the container of the data.

    The errors take the parameters as known, and the intervals take the errors as Gaussian.
    """

    mean: Data
    se: Data
    lower: Data
    upper: Data
    confidence: float
    # The labels of the recent values, if those of the forecasts continue them.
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
        parts = (mean, se, intervals[..., 0], intervals[..., 1])
        self.mean, self.se, self.lower, self.upper = (
            _data.labelled(part, like, index) for part in parts
        )
        self.confidence = confidence
        self._recent = recent
        if index is not None and _continues(self.mean.index, like["index"]):
            self._recent_index = like["index"][-len(recent) :]

    @property
    def exp_mean(self) -> Data:
        """For a series of logarithms, the expected values on the original scale."""
        return np.exp(self.mean + self.se**2 / 2)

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
        parts = {name: np.asarray(getattr(self, name)) for name in _PARTS}
        if parts["mean"].ndim == 1:
            return pandas.DataFrame(parts, index)
        frames = {name: pandas.DataFrame(part, index, names) for name, part in parts.items()}
        return pandas.concat(frames, axis=1)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draws the end of the data, and the forecasts with their band."""
        ax, recent = axes(ax), _data.matrix(self._recent, "recent")
        mean, _, lower, upper = (_data.matrix(getattr(self, name), name) for name in _PARTS)
        before, ahead = np.arange(1 - len(recent), 1), np.arange(1, len(mean) + 1)
        label = "periods ahead"
        if self._recent_index is not None:
            before, ahead = _on_axis(self._recent_index), _on_axis(self.mean.index)
            label = self._recent_index.name
        for k in range(mean.shape[1]):
            (line,) = ax.plot(before, recent[:, k])
            ax.plot(ahead, mean[:, k], "--", color=line.get_color())
            ax.fill_between(
                ahead, lower[:, k], upper[:, k], color=line.get_color(), alpha=0.2, linewidth=0
            )
        ax.set(xlabel=label, title=f"Forecasts, with their {self.confidence:.0%} band")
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
    models: list[Record]

    def model(self, name: str = "model") -> Record:
        """The model itself, or the rival `last`, `last_season`, `mean`, `ar1` or `har`."""
        by_name: dict[str, Record] = {model.name: model for model in self.models}
        if name not in by_name:
            raise InputError(f"`name` is {name!r}, but must be one of: {', '.join(by_name)}")
        return by_name[name]
