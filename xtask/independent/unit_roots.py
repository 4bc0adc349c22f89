"""Tables 1 and 2 of Dvořáková (2014): the ADF and KPSS tests, by statsmodels."""

import warnings
from pathlib import Path

import numpy as np
from common import Array, Cells
from indices import PERIODS, Sample, samples
from statsmodels.tsa import stattools

# The samples whose prices the thesis tests around a trend.
TRENDING = ["S&P 500 2003-2007", "FTSE 100 2003-2007", "DAX 2003-2007"]
# Table 1 splits every index after this many days.
TABLE_1_CUT = 1274
# The 20% and 80% points of the Dickey-Fuller t statistic, with a constant and with a trend.
MIDDLE = {"c": (-2.2174, -0.8634), "ct": (-2.7925, -1.5832)}


def terms(sample: Sample) -> str:
    return "ct" if sample.label in TRENDING else "c"


def adf_p_value(x: Array, regression: str) -> float:
    """Chooses 0 to 12 lags by BIC, each on its own sample.

    The thesis's p-values are linear in the statistic from 0.2 to 0.8, and stop at 0.001.
    """
    fits = [stattools.adfuller(x, lag, regression, None, regresults=True) for lag in range(13)]
    statistic, p_value = min(fits, key=lambda fit: fit[-1].resols.bic)[:2]
    low, high = MIDDLE[regression]
    if low < statistic < high:
        p_value = np.interp(statistic, [low, high], [0.2, 0.8])
    return max(float(p_value), 0.001)


def adf(sample: Sample) -> Cells:
    cuts = [slice(None), slice(TABLE_1_CUT), slice(TABLE_1_CUT, None)]
    high, low = sample.whole[cuts[PERIODS.index(sample.period)]].T
    for name, x in [("H", high), ("L", low)]:
        yield 1, sample.label, f"ADF_{name} level", adf_p_value(x, terms(sample))
        yield 1, sample.label, f"ADF_{name} first differences", adf_p_value(np.diff(x), "c")
    yield 1, sample.label, "ADF_R level", adf_p_value(high - low, "c")


def kpss(sample: Sample) -> Cells:
    high, low = sample.prices.T
    cases = [("H", high, terms(sample)), ("L", low, terms(sample)), ("R", high - low, "c")]
    for name, x, regression in cases:
        for length, factor in [("short", 3 / 13), ("long", 10 / 14)]:
            p_value = stattools.kpss(x, regression, round(factor * np.sqrt(len(x))))[1]
            yield 2, sample.label, f"KPSS_{name} {length} lag", p_value


def cells(data: Path) -> Cells:
    for sample in samples(data):
        # statsmodels warns of each KPSS p-value at the end of its table.
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            row = [*adf(sample), *kpss(sample)]
        yield from row
