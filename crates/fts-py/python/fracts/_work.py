"""Threads for the libraries' work, so that Ctrl-C is heard and all cores are used."""

import collections
import functools
import os
import queue
import threading
from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar

from ._native import Stop, threads

_Options = ParamSpec("_Options")
_Result = TypeVar("_Result")

# A call on so many values takes a millisecond or more, beside which changing threads costs little.
LARGE = 1 << 18
# The options that multiply the work of a call.
_COUNTS = frozenset(("n", "lags", "max_lags", "horizon", "width", "terms", "order", "q", "scales"))


class _Helper:
    """A thread that works for the main one. It lives on, to keep the libraries' plans."""

    def __init__(self) -> None:
        self.process, self.stop = os.getpid(), Stop()
        self._jobs = queue.SimpleQueue[Callable[[], Any] | None]()
        self._answers = queue.SimpleQueue[tuple[Any, BaseException | None]]()
        threading.Thread(target=self._serve, name="fracts", daemon=True).start()

    def _serve(self) -> None:
        while job := self._jobs.get():
            try:
                self._answers.put((self.stop.heeding(job), None))
            except BaseException as failure:
                self._answers.put((None, failure))
            # The job holds the user's data.
            del job

    def answer(self, job: Callable[[], Any]) -> tuple[Any, BaseException | None]:
        """The result or the failure. If the wait is interrupted, the thread ends when it can."""
        try:
            self._jobs.put(job)
            while True:
                try:
                    # Windows hears Ctrl-C only between waits.
                    return self._answers.get(timeout=0.1)
                except queue.Empty:
                    pass
        except BaseException:
            self.stop.request()
            self._jobs.put(None)
            raise


_idle: list[_Helper] = []


def aside(job: Callable[[], _Result]) -> _Result:
    """Runs `job` where Ctrl-C need not wait for it, as it would for a large transform."""
    if threading.current_thread() is not threading.main_thread():
        return job()
    helper = _idle.pop() if _idle else None
    if helper is None or helper.process != os.getpid():
        try:
            helper = _Helper()
        except RuntimeError:
            return job()
    result, failure = helper.answer(job)
    _idle.append(helper)
    if failure is not None:
        raise failure
    return result  # type: ignore[no-any-return]


def _work_of(arguments: tuple[Any, ...]) -> int:
    """A rough measure: the most values in one argument, times each count among the options."""
    values = factor = 1
    for argument in arguments:
        if type(argument) is not dict:
            values = max(values, getattr(argument, "size", 1))
            continue
        for key in _COUNTS.intersection(argument):
            if count := argument[key]:
                factor *= len(count) if type(count) is list else getattr(count, "real", 1)
    return values * factor


def stoppable(
    native: Callable[_Options, _Result], *, is_slow: bool = False
) -> Callable[_Options, _Result]:
    """A function of the libraries, which runs `aside` if it `is_slow` or has much to do."""

    def call(*arguments: _Options.args, **keywords: _Options.kwargs) -> _Result:
        if not is_slow and _work_of(arguments) < LARGE:
            return native(*arguments, **keywords)
        return aside(functools.partial(native, *arguments, **keywords))

    return call


def on_all_cores(work: Callable[[int], _Result], count: int) -> list[_Result]:
    """The libraries release the GIL, so threads suffice. The caller is one, and so sees Ctrl-C."""
    results: list[Any] = [None] * count
    waiting, failures, stop = collections.deque(range(count)), list[BaseException](), Stop()

    def take_turns() -> None:
        while True:
            try:
                k = waiting.popleft()
            except IndexError:
                return
            results[k] = work(k)

    def help_out() -> None:
        try:
            stop.heeding(take_turns)
        except BaseException as failure:
            waiting.clear()
            failures.append(failure)

    helpers = []
    try:
        for _ in range(min(threads(), count) - 1):
            helper = threading.Thread(target=help_out, name="fracts", daemon=True)
            try:
                helper.start()
            except RuntimeError:
                break
            helpers.append(helper)
        take_turns()
        for helper in helpers:
            while helper.is_alive():
                helper.join(0.1)
    except BaseException:
        waiting.clear()
        stop.request()
        raise
    if failures:
        raise failures[0]
    return results
