"""Tables 1-6 of Dvořáková (2014) from the definitions, sharing no code with fts.

    python dvorakova.py DATA_FOLDER

prints `table,row,column,value`. The `independent` column of the files in `xtask/printed/dvorakova`
was taken from it, with NumPy 2.4, SciPy 1.17, statsmodels 0.15 and pyelw 1.0.2.
"""

import csv
import sys
import warnings
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from pyelw import LW
from scipy import optimize, signal
from statsmodels.tsa import stattools

Series = NDArray[np.float64]
Cells = Iterator[tuple[int, str, float]]

FILES = {
    "S&P 500": "sp500.csv",
    "FTSE 100": "ftse100.csv",
    "DAX": "dax.csv",
    "NIKKEI 225": "nikkei225.csv",
    "PX": "px.csv",
}
PERIODS = ["2003-2012", "2003-2007", "2008-2012"]
TRENDING = ["S&P 500 2003-2007", "FTSE 100 2003-2007", "DAX 2003-2007"]
# Table 1 splits every index after this row.
TABLE_1_CUT = 1274


def difference(x: Series, d: float) -> Series:
    lags = np.arange(1, len(x))
    weights = np.r_[1.0, np.cumprod((lags - 1 - d) / lags)]
    return np.asarray(signal.fftconvolve(x, weights)[: len(x)])


def transform(x: Series, m: int) -> NDArray[np.complex128]:
    return np.asarray(np.fft.fft(x)[1 : m + 1] / np.sqrt(2 * np.pi * len(x)))


def centred(x: Series, d: float) -> Series:
    weight = (1 + np.cos(4 * np.pi * np.clip(d, 0.5, 0.75))) / 2
    return np.asarray(x - weight * x.mean() - (1 - weight) * x[0])


def two_step_elw(x: Series, m: int) -> float:
    mean_log = np.log(2 * np.pi * np.arange(1, m + 1) / len(x)).mean()

    def objective(d: float) -> float:
        power = np.abs(transform(difference(centred(x, d), d), m)) ** 2
        return float(np.log(power.mean()) - 2 * d * mean_log)

    d = float(LW(bounds=(-1, 3), taper="kolmogorov").fit(x, m=m).d_hat_)
    step = 0.002 if objective(d + 1e-6) < objective(d) else -0.002
    while objective(d + step) < objective(d):
        d += step
    bounds = (d - 0.002, d + 0.002)
    return float(optimize.minimize_scalar(objective, bounds=bounds, options={"xatol": 1e-9}).x)


def gph(x: Series, m: int) -> tuple[float, float]:
    regressor = -np.log(4 * np.sin(np.pi * np.arange(1, m + 1) / len(x)) ** 2)
    slope = np.polyfit(regressor, np.log(np.abs(transform(x, m)) ** 2), 1)[0]
    return float(slope), float(np.pi / np.sqrt(6 * m * regressor.var()))


def adf_p_value(x: Series, regression: str) -> float:
    """Each lag order on its own sample, and p-values as the thesis prints them."""
    fits = [stattools.adfuller(x, lag, regression, None, regresults=True) for lag in range(13)]
    statistic, p_value = min(fits, key=lambda fit: fit[-1].resols.bic)[:2]
    low, high = (-2.2174, -0.8634) if regression == "c" else (-2.7925, -1.5832)
    if low < statistic < high:
        p_value = np.interp(statistic, [low, high], [0.2, 0.8])
    return max(float(p_value), 0.001)


def table_1(label: str, high: Series, low: Series) -> Cells:
    for name, x in [("H", high), ("L", low)]:
        yield 1, f"ADF_{name} level", adf_p_value(x, "ct" if label in TRENDING else "c")
        yield 1, f"ADF_{name} first differences", adf_p_value(np.diff(x), "c")
    yield 1, "ADF_R level", adf_p_value(high - low, "c")


def table_2(label: str, high: Series, low: Series) -> Cells:
    for name, x in [("H", high), ("L", low), ("R", high - low)]:
        regression = "ct" if label in TRENDING and name != "R" else "c"
        for length, factor in [("short", 3 / 13), ("long", 10 / 14)]:
            lags = round(factor * np.sqrt(len(x)))
            yield 2, f"KPSS_{name} {length} lag", stattools.kpss(x, regression, lags)[1]


def tables_3_to_6(high: Series, low: Series) -> Cells:
    n = len(high)
    for table in (3, 4, 5):
        yield from [(table, "T", n), (table, "T^0.5", int(n**0.5)), (table, "T^0.6", int(n**0.6))]
    for power in (0.5, 0.6):
        m, m1, at = int(n**power), int(n ** (power - 0.05)), f", m = T^{power}"
        d = {}
        for name, x in [("H", high), ("L", low), ("R", high - low)]:
            d[name] = two_step_elw(x, m)
            yield from [(3, f"d_{name}{at}", d[name]), (4, f"d_{name}{at}", gph(x, m)[0])]
        yield from [(3, f"s.e.{at}", 0.5 / np.sqrt(m)), (4, f"s.e.{at}", gph(high, m)[1])]

        pairs = [(high, d["H"]), (low, d["L"])]
        sums = np.array([transform(difference(centred(x, d), d), m1) for x, d in pairs])
        g = (sums @ sums.conj().T).real / m1
        r = g[0, 1] / np.sqrt(g[0, 0] * g[1, 1])
        yield 5, f"T0{at}", m * (d["H"] - d["L"]) ** 2 / ((1 - r * r) / 2 + 1 / np.log(n))
    yield 6, "mean d", (d["H"] + d["L"]) / 2
    for number, eigenvalue in zip((2, 1), np.linalg.eigvalsh(g), strict=True):
        yield 6, f"eigenvalue {number} x 10^4", 1e4 * eigenvalue
    for power in (-0.45, -0.05):
        v, at = m1**power, f", v = m1^{power}"
        losses = [2 * v - 2, v - 1 - abs(r)]
        yield from [(6, f"L(0){at}", losses[0]), (6, f"L(1){at}", losses[1])]
        yield 6, f"rank{at}", int(np.argmin(losses))


def main(folder: Path) -> None:
    warnings.simplefilter("ignore")
    out = csv.writer(sys.stdout)
    for name, file in FILES.items():
        with (folder / file).open() as lines:
            rows = list(csv.DictReader(lines))
        years = np.array([int(row["date"][:4]) for row in rows])
        high, low = (np.log([float(row[key]) for row in rows]) for key in ("high", "low"))
        cuts = [slice(None), slice(TABLE_1_CUT), slice(TABLE_1_CUT, None)]
        for period, cut in zip(PERIODS, cuts, strict=True):
            label = f"{name} {period}"
            during = (years >= int(period[:4])) & (years <= int(period[5:]))
            cells = [
                *table_1(label, high[cut], low[cut]),
                *table_2(label, high[during], low[during]),
                *tables_3_to_6(high[during], low[during]),
            ]
            out.writerows((table, label, column, f"{value:.9g}") for table, column, value in cells)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
