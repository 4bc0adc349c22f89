"""Times one Python peer: `peers.py NAME N` prints its best seconds per call."""

import itertools
import sys
import time
from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import NDArray

Series = NDArray[np.float64]
Call = Callable[[], object]


def noise(n: int) -> Series:
    return np.random.default_rng(1).standard_normal(n)


def changing_coefficients(n: int) -> Iterator[Series]:
    """The coefficients of (1-L)^d, for a new d each time."""
    reciprocals = 1.0 / np.arange(1, n)
    weights = np.ones(n)
    for d in itertools.cycle(np.linspace(0.3, 0.5, 200)):
        np.cumprod(1.0 - (1.0 + d) * reciprocals, out=weights[1:])
        yield weights


def fftconvolve(n: int) -> Call:
    from scipy import signal

    x, weights = noise(n), changing_coefficients(n)
    return lambda: signal.fftconvolve(x, next(weights))[:n]


def pyfftw(n: int) -> Call:
    import pyfftw as fftw
    from scipy.fft import next_fast_len

    x, weights = noise(n), changing_coefficients(n)
    size = next_fast_len(2 * n - 1, real=True)
    padded, result = fftw.empty_aligned(size), fftw.empty_aligned(size)
    kernel, spectrum = (fftw.empty_aligned(size // 2 + 1, "complex128") for _ in range(2))
    options = {"flags": ["FFTW_MEASURE"], "threads": 1, "planning_timelimit": 10.0}
    of_weights = fftw.FFTW(padded, kernel, **options)
    of_series = fftw.FFTW(padded, spectrum, **options)
    back = fftw.FFTW(spectrum, result, direction="FFTW_BACKWARD", **options)
    padded[:] = 0.0

    def call() -> object:
        padded[:n] = next(weights)
        of_weights.execute()
        padded[:n] = x
        of_series.execute()
        np.multiply(spectrum, kernel, out=spectrum)
        back.execute()
        return result[:n] / size

    return call


HURST = 0.7


def numpy_fgn_pair(n: int) -> Call:
    """Circulant embedding with its spectrum kept. One complex FFT gives two paths."""
    lags = np.arange(n + 1.0)
    row = ((lags + 1) ** (2 * HURST) - 2 * lags ** (2 * HURST) + abs(lags - 1) ** (2 * HURST)) / 2
    eigenvalues = np.fft.fft(np.r_[row, row[-2:0:-1]]).real
    amplitudes = np.sqrt(np.maximum(eigenvalues, 0) / (2 * n))
    rng = np.random.default_rng(1)
    return lambda: np.fft.fft(amplitudes * rng.standard_normal(4 * n).view(np.complex128))[:n]


def stochastic_rs_fgn(n: int) -> Call:
    import stochastic_rs

    process = stochastic_rs.PyFgn(HURST, n, seed=1)
    return lambda: process.sample()


def pyelw_two_step(n: int) -> Call:
    from pyelw import TwoStepELW
    from scipy import signal

    lags = np.arange(1, n)
    x = signal.fftconvolve(noise(n), np.r_[1.0, np.cumprod((lags - 0.6) / lags)])[:n]
    return lambda: TwoStepELW().fit(x, m=int(n**0.65))


def pyelw_local_whittle(n: int) -> Call:
    from pyelw import LW

    x = noise(n)
    return lambda: LW().fit(x, m=int(n**0.65))


def arch_adf(n: int) -> Call:
    from arch.unitroot import ADF

    x = 100 + np.cumsum(noise(n))
    return lambda: ADF(x, max_lags=30, method="bic").pvalue


def antropy_dfa(n: int) -> Call:
    from antropy import detrended_fluctuation

    x = noise(n)
    return lambda: detrended_fluctuation(x)


def mfdfa(n: int) -> Call:
    """The fluctuations alone, at our default scales and moments. The package drops q = 0."""
    from MFDFA import MFDFA

    x, scales = noise(n), np.unique(np.geomspace(16, n / 4, 12).round().astype(int))
    return lambda: MFDFA(x, lag=scales, q=np.arange(-4.0, 5.0), order=1)


def whittlehurst_whittle(n: int) -> Call:
    from whittlehurst import whittle

    x = np.asarray(numpy_fgn_pair(n)()).real.copy()
    return lambda: whittle(x)


def whittlehurst_exact(n: int) -> Call:
    from whittlehurst import tdml

    x = np.asarray(numpy_fgn_pair(n)()).real.copy()
    return lambda: tdml(x)


PEERS: dict[str, Callable[[int], Call]] = {
    "fftconvolve": fftconvolve,
    "pyfftw": pyfftw,
    "numpy-fgn-pair": numpy_fgn_pair,
    "stochastic-rs": stochastic_rs_fgn,
    "pyelw": pyelw_two_step,
    "pyelw-lw": pyelw_local_whittle,
    "antropy": antropy_dfa,
    "mfdfa": mfdfa,
    "arch-adf": arch_adf,
    "whittlehurst": whittlehurst_whittle,
    "whittlehurst-exact": whittlehurst_exact,
}


def best_time(call: Call, seconds: float = 1.0) -> float:
    """The best of at least two calls, and of as many as fit in so many seconds."""
    times: list[float] = []
    total = 0.0
    while len(times) < 2 or total < seconds:
        start = time.perf_counter()
        call()
        times.append(time.perf_counter() - start)
        total += times[-1]
    return min(times)


if __name__ == "__main__":
    print(best_time(PEERS[sys.argv[1]](int(sys.argv[2]))))
