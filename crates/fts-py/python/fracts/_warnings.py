"""Issues doubts about a result, or collects their codes."""

import contextlib
import contextvars
import inspect
import warnings
from collections.abc import Iterator

# The code of each warning in a result that was pickled without codes.
UNKNOWN_CODE = "unknown"


class ResultWarning(UserWarning):
    """A reason to look twice at a result. `code` is the stable name of its cause."""

    code: str = UNKNOWN_CODE


_COLLECTED = contextvars.ContextVar[list[str] | None]("collected", default=None)


@contextlib.contextmanager
def collected_warnings() -> Iterator[list[str]]:
    """The codes of this thread's warnings meanwhile, which are then not issued."""
    codes: list[str] = []
    token = _COLLECTED.set(codes)
    try:
        yield codes
    finally:
        _COLLECTED.reset(token)


def warn(code: str, message: str) -> None:
    """Issues a ResultWarning at the line that called this package."""
    if (codes := _COLLECTED.get()) is not None:
        codes.append(code)
        return
    warning = ResultWarning(message)
    warning.code = code
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(warning, stacklevel=level)
