"""Times fracts beside the Python peers, in one process, and prints a Markdown table."""

import os
import timeit
import warnings
from collections.abc import Callable

import fracts
import numpy as np
import peers

os.environ["RAYON_NUM_THREADS"] = "1"
warnings.simplefilter("ignore")


def duration(seconds: float) -> str:
    scale, unit = next(
        pair for pair in [(1, "s"), (1e-3, "ms"), (1e-6, "µs"), (0, "")] if seconds >= pair[0]
    )
    return f"{seconds / (scale or 1e-9):.3g} {unit or 'ns'}"


def row(task: str, n: int, ours: peers.Call, peer: str) -> None:
    theirs = peers.PEERS[peer](n)
    times = [peers.best_time(call) for call in (ours, theirs, ours)]
    own = min(times[0], times[2])
    print(
        f"| {task} | {n} | {duration(own)} | {peer} {duration(times[1])} ({times[1] / own:.1f}x) |"
    )


def tasks(n: int) -> list[tuple[str, peers.Call, str]]:
    noise, long_memory = peers.noise(n), fracts.simulate.arfima(n, 0.4, seed=1)
    walk = 100 + np.cumsum(noise)
    return [
        ("diff", lambda: fracts.diff(noise, 0.4), "fftconvolve"),
        ("simulate.fgn", lambda: fracts.simulate.fgn(n, peers.HURST, seed=1), "stochastic-rs"),
        ("memory", lambda: fracts.memory(long_memory).d, "pyelw"),
        ("adf", lambda: fracts.adf(walk, max_lags=30).p_value, "arch-adf"),
    ]


def main() -> None:
    print("\n### From Python\n\n| call | n | fracts | peer |\n|---|---|---|---|")
    for n in (2517, 100_000):
        for task, ours, peer in tasks(n):
            row(task, n, ours, peer)
    tiny = peers.noise(16)
    calls: dict[str, Callable[[], object]] = {
        "diff": lambda: fracts.diff(tiny, 0.4),
        "adf": lambda: fracts.adf(tiny, lags=0),
    }
    for name, call in calls.items():
        seconds = min(timeit.repeat(call, number=2000)) / 2000
        print(f"\nA whole call of {name} on 16 values: {duration(seconds)}.")


if __name__ == "__main__":
    main()
