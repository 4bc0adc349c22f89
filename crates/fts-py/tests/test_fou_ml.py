"""`fou.ml`, with its labels, updates and pickles."""

import math
import pickle

import fracts
import numpy as np
import pandas as pd
import pytest
from fracts import fou, simulate

X = simulate.fou(299, 0.3, alpha=-20, level=5, start="stationary", seed=1)
DAYS = pd.bdate_range("2020-01-01", periods=320).delete([7, 50])


def test_at_one_half_it_is_the_ordinary_process():
    fit, phi = fou.ml(X, 0.5, hurst=0.5, kappa=0.2), math.exp(-0.1)
    ar1 = phi ** np.abs(np.subtract.outer(*[np.arange(300)] * 2)) * fit.sigma**2 / 0.4
    errors = np.linalg.solve(np.linalg.cholesky(ar1), X - fit.mean)
    assert fit.residuals == pytest.approx(errors, abs=1e-9)
    forecast = fit.forecast(2)
    assert forecast.mean == pytest.approx(fit.mean + phi ** np.array([1, 2]) * (X[-1] - fit.mean))
    assert forecast.exp_se**2 == pytest.approx(forecast.exp_mean**2 * np.expm1(forecast.se**2))
    assert fit.intervals.hurst is None and fit.noise_test is None


@pytest.mark.parametrize("missing", ["error", "keep"])
def test_an_update_takes_the_later_days_and_keeps_the_estimates(missing):
    x = pd.Series(X.copy(), DAYS[:300], name="x")
    if missing == "keep":
        x.iloc[[0, 30, 279, 290]] = np.nan
    fit = fou.ml(x[:280], missing=missing)
    whole, by_day = fit.update(x), pickle.loads(pickle.dumps(fit))
    for day in range(280, 300):
        by_day = by_day.update(x[day : day + 1])
    assert whole == by_day == pickle.loads(pickle.dumps(whole)).update(x[:0])
    assert (whole.hurst, whole.n, whole.estimated_on) == (fit.hurst, x.count(), x[:280].count())
    assert whole.residuals.index.equals(x.dropna().index)
    assert whole.forecast(index=DAYS[300:302]).mean.index[0] == DAYS[300]
    assert fit.update([]).loglik == pytest.approx(fit.loglik, abs=1e-8)
    backtest = whole.backtest(20).model().forecasts[:, 0]
    assert backtest[5] == pytest.approx(fit.update(x[:285]).forecast().mean.iloc[0])


def test_a_gap_is_named_and_the_older_fit_points_here():
    with pytest.raises(fracts.InputError, match='index 1.*missing="keep"'):
        fou.ml([1.0, np.nan, *X])
    with pytest.warns(fracts.ResultWarning, match="fracts.fou.ml"):
        fou.fit(X, 1.0)
    table = fou.ml(pd.DataFrame({"a": X, "b": X[::-1]})).to_frame()
    assert table["hurst_lower"]["a"] == pytest.approx(table["hurst_lower"]["b"], abs=1e-4)
