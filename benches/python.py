"""Times each operation of fracts beside its fastest peer, and prints Markdown tables.

`python.py [WORD...]` keeps the operations whose names hold one of the words.
"""

import functools
import itertools
import shutil
import subprocess
import sys
import warnings
from collections.abc import Callable
from typing import Any, NamedTuple

import fracts
import numpy as np
import peers
from peers import Call, Series, best_time

SIZES = (250, 2500, 100_000, 100_003, 1_000_000)
HURSTS = itertools.cycle(np.linspace(0.6, 0.8, 200).tolist())


class Operation(NamedTuple):
    name: str
    data: Callable[[int], Any]
    ours: Callable[[Any], object]
    peer: str = ""
    # A peer in Python, or a call on `x` in R.
    theirs: Callable[[Any], object] | Callable[[int], Call] | str | None = None
    longest: int = SIZES[-1]
    longest_for_peer: int = SIZES[-1]


def long_memory(n: int) -> Series:
    return fracts.simulate.arfima(n, 0.3, ar=[0.4], ma=[0.2], seed=1)


def fgn(n: int) -> Series:
    return fracts.simulate.fgn(n, peers.HURST, seed=1)


def walk(n: int) -> Series:
    return 100 + np.cumsum(peers.noise(n))


def walks(series: int) -> Callable[[int], Series]:
    return lambda n: np.cumsum(peers.noise(n * series).reshape(n, series), axis=0)


def pair(n: int) -> Series:
    return fracts.simulate.fcvar(n, b=0.7, seed=1)


def rough(n: int) -> Series:
    return fracts.simulate.fou(n - 1, 0.15, alpha=-0.002, span=n - 1, seed=1)


def operations() -> list[Operation]:
    import whittlehurst
    from scipy.signal import fftconvolve
    from statsmodels.stats.diagnostic import acorr_ljungbox
    from statsmodels.tsa.stattools import acf, kpss
    from statsmodels.tsa.vector_ar.vecm import coint_johansen

    def convolved(x: Series) -> object:
        lags = np.arange(1, len(x))
        weights = np.r_[1.0, np.cumprod((lags - 1.4) / lags)]
        return fftconvolve(x, weights[:, None], axes=0)[: len(x)]

    def panel(order: str) -> Operation:
        def data(n: int) -> Series:
            return np.asarray(walks(500)(n), order="C" if order == "row" else "F")

        ours = functools.partial(fracts.diff, d=0.4)
        return Operation(
            f"`diff`, 500 columns, {order}-major", data, ours, "scipy", convolved, 2500
        )

    def johansen(series: int, longest: int) -> Operation:
        ours = functools.partial(fracts.johansen, lags=1)
        theirs = functools.partial(coint_johansen, det_order=-1, k_ar_diff=1)
        name = f"`johansen`, {series} series"
        return Operation(name, walks(series), ours, "statsmodels", theirs, longest)

    def memory(method: Any, peer: str = "", theirs: Any = None, most: int = SIZES[-1]) -> Operation:
        ours = functools.partial(fracts.memory, method=method)
        return Operation(f"`memory`, {method}", fgn, ours, peer, theirs, longest_for_peer=most)

    def arfima(ar: int, ma: int, longest: int) -> Operation:
        ours = functools.partial(fracts.arfima, ar=ar, ma=ma)
        theirs = f"fracdiff::fracdiff(x, nar = {ar}, nma = {ma})"
        return Operation(
            f"`arfima`, ({ar}, d, {ma})", long_memory, ours, "R fracdiff", theirs, longest
        )

    def rolling_loop(x: Series) -> object:
        return [fracts.memory(x[at : at + 500]).d for at in range(len(x) - 499)]

    noise, sim, row = peers.noise, fracts.simulate, Operation
    return [
        row("`diff`", noise, lambda x: fracts.diff(x, 0.4), "pyFFTW", peers.pyfftw),
        panel("row"),
        panel("column"),
        row("`smallest_d`", walk, fracts.smallest_d),
        row(
            "`simulate.fgn`",
            int,
            lambda n: sim.fgn(n, peers.HURST, seed=1),
            "stochastic-rs",
            peers.stochastic_rs_fgn,
        ),
        row(
            "`simulate.fgn`, a new H",
            int,
            lambda n: sim.fgn(n, next(HURSTS), seed=1),
            "whittlehurst",
            lambda n: whittlehurst.fbm(next(HURSTS), n),
        ),
        row(
            "`simulate.arfima`",
            int,
            lambda n: sim.arfima(n, 0.3, seed=1),
            "whittlehurst",
            lambda n: whittlehurst.arfima(H=0.8, n=n),
        ),
        row("`simulate.fou`", int, rough),
        row("`simulate.fcvar`", int, pair),
        memory("elw2", "pyelw", peers.pyelw_two_step),
        memory("lw", "pyelw", peers.pyelw_local_whittle),
        memory("gph", "R fracdiff", "fracdiff::fdGPH(x)", 2500),
        memory("whittle", "whittlehurst", whittlehurst.whittle),
        memory("fgn", "whittlehurst", whittlehurst.tdml, 2500),
        memory("dfa", "antropy", peers.antropy_dfa),
        memory("rs"),
        memory("lpw"),
        memory("lwlfc"),
        row(
            "`rolling_memory`, 500 more rows",
            lambda n: fgn(n + 499),
            lambda x: fracts.rolling_memory(x, 500),
            "our own loop",
            rolling_loop,
            2500,
        ),
        row("`multifractal`", noise, fracts.multifractal, "MFDFA", peers.mfdfa),
        row(
            "`acf`",
            fgn,
            lambda x: fracts.acf(x, lags=40),
            "statsmodels",
            lambda x: acf(x, nlags=40),
        ),
        row(
            "`ljung_box`",
            fgn,
            lambda x: fracts.ljung_box(x, lags=20),
            "statsmodels",
            lambda x: acorr_ljungbox(x, lags=20),
            longest_for_peer=2500,
        ),
        row(
            "`adf`",
            walk,
            lambda x: fracts.adf(x, max_lags=30),
            "arch",
            peers.arch_adf,
            longest_for_peer=100_003,
        ),
        row("`kpss`", fgn, fracts.kpss, "statsmodels", kpss),
        row("`lo`", fgn, fracts.lo),
        row("`qu`", fgn, fracts.qu),
        row("`mean`", fgn, fracts.mean),
        row("`order`", fgn, lambda x: fracts.order(x, 0.2)),
        row("`persistence`", fgn, fracts.persistence),
        arfima(1, 0, 1_000_000),
        arfima(1, 1, 100_003),
        arfima(2, 2, 2500),
        row(
            "`arfima`, orders by BIC",
            long_memory,
            lambda x: fracts.arfima(x, ar=2, ma=2, select="bic"),
            "R forecast",
            "forecast::arfima(x)",
            2500,
        ),
        johansen(2, 1_000_000),
        johansen(10, 100_003),
        johansen(30, 2500),
        row(
            "`johansen`, with a constant",
            walks(2),
            lambda x: fracts.johansen(x, lags=1, deterministic="restricted"),
            "R urca",
            "urca::ca.jo(ts(matrix(x, ncol = 2, byrow = TRUE)), ecdet = 'const')",
            2500,
        ),
        row("`dcca`", pair, fracts.dcca),
        row("`equal_d`", pair, fracts.equal_d),
        row("`cointegration_rank`", pair, fracts.cointegration_rank),
        row("`variance_ratio`", pair, fracts.variance_ratio, longest=2500),
        row("`fcvar`", pair, lambda x: fracts.fcvar(x, rank=1, lags=1), longest=100_003),
        row("`fou.fit`", rough, lambda x: fracts.fou.fit(x, 1.0)),
        row("`fou.ml`", rough, fracts.fou.ml, longest=100_003),
    ]


def duration(seconds: float) -> str:
    scale, unit = next(
        pair for pair in [(1, "s"), (1e-3, "ms"), (1e-6, "µs")] if seconds >= pair[0]
    )
    return f"{float(f'{seconds / scale:.2g}'):g} {unit}"


def time_in_r(call: str, x: Series) -> float | None:
    if shutil.which("Rscript") is None:
        return None
    script = f"""x <- scan('stdin', quiet = TRUE)
        run <- function(calls) system.time(suppressMessages(suppressWarnings(
            for (i in 1:calls) {call})))[['elapsed']]
        invisible(run(1)); calls <- ceiling(0.1 / max(run(1), 0.0003))
        cat(min(replicate(3, run(calls))) / calls)"""
    values = "\n".join(map(repr, x.ravel().tolist()))
    done = subprocess.run(
        ["Rscript", "-e", script], input=values, capture_output=True, text=True, check=True
    )
    return float(done.stdout)


def cell(operation: Operation, n: int) -> str:
    if n > operation.longest:
        return ""
    data, theirs = operation.data(n), operation.theirs
    ours = functools.partial(operation.ours, data)
    own = best_time(ours, 0.15)
    if theirs is None or n > operation.longest_for_peer:
        return duration(own)
    if isinstance(theirs, str):
        peer = time_in_r(theirs, data)
    else:
        is_planned = theirs in peers.PEERS.values()
        call: Any = theirs(n) if is_planned else functools.partial(theirs, data)
        peer = best_time(call, 0.3)
    own = min(own, best_time(ours, 0.15))
    if peer is None:
        return duration(own)
    ratio = f"{peer / own:.{int(peer < 10 * own)}f}x"
    return f"{duration(own)}, {f'**{ratio}**' if peer < 3 * own else ratio}"


def main(words: list[str]) -> None:
    chosen = [it for it in operations() if not words or any(word in it.name for word in words)]
    # The peers set filters of their own as they are imported.
    warnings.simplefilter("ignore")
    sizes = " | ".join(f"{n:,}" for n in SIZES)
    print(f"\n### Every operation, from Python\n\n| Call | Peer | n = {sizes} |")
    print("|---" * (2 + len(SIZES)) + "|")
    for operation in chosen:
        cells = [operation.name, operation.peer, *(cell(operation, n) for n in SIZES)]
        print(f"| {' | '.join(cells)} |", flush=True)
    if not words:
        times = [best_time(functools.partial(fracts.memory, fgn(n))) for n in (10**6, 10**6 + 3)]
        print(f"\nAt the prime 1,000,003, `memory` takes {times[1] / times[0]:.1f} times as long.")


if __name__ == "__main__":
    main(sys.argv[1:])
