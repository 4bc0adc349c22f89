"""A result whose methods need its Rust value, which a pickle must make again."""

import math
from typing import Any

from ._data import Array
from ._native import Outcome
from ._results import Result
from ._warnings import warn


class StoredFit(Result):
    """A fit that pickles with its data and its model."""

    # What an unpickled fit needs besides its keys and its data. Format 1 did not store it.
    _model: dict[str, Any] | None = None

    def _sample(self) -> dict[str, Array]:
        """The data, which until a fit is pickled only its Rust value holds."""
        raise NotImplementedError

    def _stored_model(self) -> dict[str, Any] | None:
        raise NotImplementedError

    def _restore(self, model: dict[str, Any]) -> Outcome:
        raise NotImplementedError

    def _refit(self) -> Outcome:
        raise NotImplementedError

    def _native(self) -> Outcome:
        """The Rust value, which an unpickled fit makes again on first use."""
        if self._outcome is None and self._model is not None:
            self._outcome = self._restore(self._model)
        elif self._outcome is None:
            self._outcome = self._refit()
            stored, found = self["loglik"], self._outcome.to_dict()["loglik"]
            if not math.isclose(stored, found, rel_tol=1e-9, abs_tol=1e-4):
                message = (
                    f"this version finds the log-likelihood {found}, not the stored {stored}, and "
                    "its methods use the new estimates; fit again to see them"
                )
                warn("refit-differs", message)
        return self._outcome

    def __getstate__(self) -> dict[str, Any]:
        state = super().__getstate__()
        if "x" in self._inputs:
            return state | {"model": self._model}
        return state | {"inputs": state["inputs"] | self._sample(), "model": self._stored_model()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(state)
        self._model = state.get("model")
