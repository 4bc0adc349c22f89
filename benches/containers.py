"""Times what labels and panels cost in Python, and prints Markdown tables."""

import functools
import os
import timeit
import warnings
from collections.abc import Callable
from typing import Any

import fracts
import pandas as pd
import polars as pl

warnings.simplefilter("ignore")
ROWS = 2500
DAYS = pd.bdate_range("2010-01-01", periods=ROWS)
CALLS: dict[str, Callable[..., Any]] = {
    "diff": functools.partial(fracts.diff, d=0.4),
    "kpss": fracts.kpss,
    "adf": fracts.adf,
    "memory": fracts.memory,
    "smallest_d": fracts.smallest_d,
    "arfima": fracts.arfima,
}


def best(calls: list[Callable[[], object]], number: int, rounds: int) -> list[float]:
    """The least seconds of each call. They take turns, so that all meet the same noise."""
    times = [[timeit.timeit(call, number=number) / number for call in calls] for _ in range(rounds)]
    return [min(own) for own in zip(*times, strict=True)]


def labels() -> None:
    x = fracts.simulate.arfima(ROWS, 0.3, seed=1)
    containers = {
        "Series": pd.Series(x, DAYS),
        "DataFrame": pd.DataFrame({"a": x}, DAYS),
        "polars Series": pl.Series(x),
        "polars frame with dates": pl.DataFrame({"date": DAYS.to_numpy(), "a": x}),
    }
    print(f"\nMicroseconds on {ROWS} values, and what each container adds.\n")
    print(f"| call | array | {' | '.join(containers)} |\n{'|---' * 6}|")
    for name, call in CALLS.items():
        array, *others = best(
            [functools.partial(call, one) for one in (x, *containers.values())], 5, 150
        )
        added = " | ".join(f"{1e6 * (other - array):+.0f}" for other in others)
        print(f"| {name} | {1e6 * array:.0f} | {added} |")


def on_threads(threads: int, call: Callable[..., Any], frame: Any) -> object:
    os.environ["RAYON_NUM_THREADS"] = str(threads)
    return call(frame)


def loop(call: Callable[..., Any], frame: Any) -> object:
    return [call(frame[name]) for name in frame]


def panels() -> None:
    frame = pd.DataFrame(fracts.simulate.arfima(ROWS, 0.3, paths=500, seed=1), DAYS)
    print(f"\n500 columns of {ROWS} rows: a loop's time, and how many times as fast a panel is.\n")
    print("| call | loop, ms | one thread | two threads |\n|---|---|---|---|")
    for name, call in list(CALLS.items())[1:]:
        ways: list[Callable[[], object]] = [functools.partial(loop, call, frame)]
        ways += [functools.partial(on_threads, threads, call, frame) for threads in (1, 2)]
        looped, one, two = best(ways, 1, 7)
        print(f"| {name} | {1e3 * looped:.0f} | {looped / one:.2f} | {looped / two:.2f} |")


if __name__ == "__main__":
    os.environ["RAYON_NUM_THREADS"] = "1"
    labels()
    panels()
