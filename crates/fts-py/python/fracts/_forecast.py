from typing import TYPE_CHECKING, Any

import numpy as np

from . import _data
from ._data import Array, Data
from ._results import PICKLE_VERSION, axes, checked_state

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_PARTS = ("mean", "se", "lower", "upper")


def shown_before(horizon: int) -> int:
    """How many of the last values a plot of forecasts shows."""
    return max(60, 5 * horizon)


class Forecast:
    """Forecasts from one period ahead, in the container of the data.

    The errors take the parameters as known, and the intervals take the errors as Gaussian.
    """

    mean: Data
    se: Data
    lower: Data
    upper: Data
    confidence: float

    def __init__(
        self, native: list[Any], confidence: float, recent: Array, like: dict[str, Any]
    ) -> None:
        mean, se, intervals = (np.array(part, dtype=np.float64) for part in native)
        index = _data.future_index(like, len(mean))
        parts = (mean, se, intervals[..., 0], intervals[..., 1])
        self.mean, self.se, self.lower, self.upper = (
            _data.labelled(part, like, index) for part in parts
        )
        self.confidence = confidence
        self._recent = recent

    def to_dict(self) -> dict[str, Any]:
        """The four parts as plain lists."""
        return {name: np.asarray(getattr(self, name)).tolist() for name in _PARTS}

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draws the end of the data, and the forecasts with their band."""
        ax, recent = axes(ax), _data.matrix(self._recent)
        mean, _, lower, upper = (_data.matrix(getattr(self, name)) for name in _PARTS)
        ahead = np.arange(1, len(mean) + 1)
        for k in range(mean.shape[1]):
            (line,) = ax.plot(np.arange(1 - len(recent), 1), recent[:, k])
            ax.plot(ahead, mean[:, k], "--", color=line.get_color())
            ax.fill_between(
                ahead, lower[:, k], upper[:, k], color=line.get_color(), alpha=0.2, linewidth=0
            )
        ax.set(xlabel="periods ahead", title=f"Forecasts, with their {self.confidence:.0%} band")
        return ax

    def __repr__(self) -> str:
        return "\n".join(f"{name}:\n{getattr(self, name)}" for name in _PARTS)

    def __getstate__(self) -> dict[str, Any]:
        return {"version": PICKLE_VERSION, "fields": vars(self)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(checked_state(state)["fields"])
