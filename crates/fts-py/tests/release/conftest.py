"""What the guards of the releases share. `tests/release/README.md` describes them."""

import os

import fracts
import numpy as np
import pandas as pd
import pytest
from fracts import simulate
from fracts.sklearn import FracDiff


@pytest.fixture(scope="session")
def record(root):
    return root / "tests/release/record"


@pytest.fixture(scope="session")
def recording():
    return "FTS_RECORD_RELEASE" in os.environ


@pytest.fixture(scope="session")
def specimens(nile, sp500, pair):
    """A result of every class, and fits of the series whose default treatment may change."""
    noise, months = simulate.arfima(240, d=0.3, seed=1), np.arange(240)
    monthly = pd.period_range("2000-01", periods=240, freq="M")
    awkward = {
        "seasonal": pd.Series(noise + 5 * np.sin(months * np.pi / 6), index=monthly),
        "trending": noise + 0.1 * months,
        "far from zero": 1e6 + noise.cumsum(),
    }
    fits = {}
    for name, x in awkward.items():
        fits[f"memory, {name}"] = fracts.memory(x)
        fits[f"arfima, {name}"] = fracts.arfima(x)
        fits[f"arfima with lags, {name}"] = fracts.arfima(x, select="bic", ar=1)
        fits[f"fou, {name}"] = fracts.fou.fit(x, 1.0)
        fits[f"fcvar, {name}"] = fracts.fcvar(
            np.asarray(x)[:, None] + simulate.fcvar(240, b=0.7, seed=2)
        )
    pair, prices = pair[-400:], sp500[-400:]
    free, spread = fracts.fcvar(pair, initial=40), fracts.fcvar(pair, initial=40, beta=[1, -1])
    arfima = fracts.arfima(nile, ar=1)
    stream = fracts.Stream(1.4, mean=1000)
    stream.extend(nile)
    return fits | {
        "arfima": arfima,
        "arfima, selected": fracts.arfima(nile[:200], select="aic"),
        "arfima, applied": fracts.arfima(nile[:200], ma=1).apply(nile[:300]),
        "arfima, regressors": fracts.arfima(noise + 0.1 * months, regressors=months),
        "arfima, Student's t": fracts.arfima(nile[:200], likelihood="student-t", presample=1),
        "arfima, seasonal": fracts.arfima(
            awkward["seasonal"].drop(monthly[50]), season=12, trend=1
        ),
        "arfima backtest": arfima.backtest(20, 2),
        "arfima forecast": arfima.forecast(3),
        "orders": fracts.arfima_orders(nile, 1, 0),
        "fcvar": free,
        "fcvar, restricted": spread,
        "fcvar, level": fracts.fcvar(pair, lags=0, deterministic="level+unrestricted"),
        "fcvar, constant": fracts.fcvar(pair, initial=40, deterministic="restricted"),
        "fcvar forecast": free.forecast(3),
        "standard errors": free.se,
        "critical points": fracts.adf(nile).critical_values,
        "likelihood ratio": spread.test(free),
        "bootstrap": spread.bootstrap(free, 3, seed=1),
        "white noise": free.white_noise(),
        "ranks": fracts.fcvar_rank(pair, initial=40),
        "lags": fracts.fcvar_lags(pair, 1, 40),
        "johansen": fracts.johansen(pair),
        "memory": fracts.memory(nile),
        "memory, gph": fracts.memory(nile[:200], "gph", 0.5),
        "memory, dfa": fracts.memory(nile[:200], "dfa"),
        "memory, lwn": fracts.memory(nile[:200], "lwn"),
        "memory, adjusted": fracts.memory(awkward["seasonal"], bandwidth="auto", season=12),
        "mean": fracts.mean(nile),
        "order": fracts.order(nile, 0.5),
        "persistence": fracts.persistence(nile),
        "variance ratio": fracts.variance_ratio(pair, replications=99),
        "multifractal": fracts.multifractal(nile, surrogates=19, seed=1),
        "dcca": fracts.dcca(pair, kind="path"),
        "acf": fracts.acf(nile),
        "adf": fracts.adf(nile),
        "smallest d": fracts.smallest_d(pair["low"]),
        "equal d": fracts.equal_d(pair),
        "cointegration rank": fracts.cointegration_rank(pair),
        "range": fracts.high_low(prices["high"], prices["low"], forecast=2),
        "fou": fracts.fou.fit(pair["low"], 0.004),
        "fou ml": fracts.fou.ml(nile[:200], noise=True).update(nile[200:210]),
        "fou moments": fracts.fou.moments(hurst=0.7),
        "critical values": simulate.critical_values(
            "dickey-fuller", 50, 0.2, replications=200, seed=1
        ),
        "panel": fracts.memory(pair.assign(constant=1.0)),
        "report": fracts.report(pair[-200:]),
        "stream": stream,
        "transformer": FracDiff().fit(pair.to_numpy()[:200]),
    }
