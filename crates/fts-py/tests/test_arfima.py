"""ARFIMA with seasons, gaps, profiles and backtests, from pandas."""

import pickle
import warnings

import fracts
import numpy as np
import pandas as pd
import pytest
from fracts import _native, simulate

MONTHS = pd.period_range("2000-01", periods=300, freq="M")
SEASON = 3 * np.sin(np.arange(12) * np.pi / 6)
MONTHLY = pd.Series(20 + simulate.arfima(300, d=0.2, seed=1) + np.tile(SEASON, 25), index=MONTHS)


def test_a_season_is_named_and_its_cure_is_continued_into_forecasts():
    with pytest.warns(fracts.ResultWarning) as caught:
        plain = fracts.arfima(MONTHLY)
    assert "season=12" in str(caught[0].message) and "--" not in plain.summary()
    assert plain.warnings == [str(warning.message) for warning in caught]
    assert plain.ljung_box.p_value == plain.ljung_box(plain.ljung_box.lags).p_value < 1e-3
    assert plain.to_dict()["ljung_box"]["statistic"] == plain.ljung_box.statistic

    fit = fracts.arfima(MONTHLY, season=12)
    assert fit.warnings == [] and fit.seasonal_means == pytest.approx(SEASON, abs=0.6)
    assert fit.forecast(120).mean["2034-01":].to_numpy() == pytest.approx(20 + SEASON, abs=0.8)
    with pytest.raises(fracts.InputError, match="count from 2000-01"):
        fit.apply(MONTHLY[5:])


def test_nan_and_rows_that_the_index_lacks_are_the_same_gaps():
    gappy = MONTHLY.mask((np.arange(300) % 17 == 0) | (np.arange(300) > 297))
    with pytest.raises(fracts.InputError, match='missing="keep"'):
        fracts.arfima(gappy)
    forms = gappy, gappy.dropna(), gappy.to_numpy()
    fits = [fracts.arfima(x, ma=1, season=12, trend=1) for x in forms]
    assert fits[0] == fits[1] == fits[2] and (fits[0].n, fits[0].gaps) == (280, 17)
    for fit in *fits[:2], pickle.loads(pickle.dumps(fits[1])):
        assert fit.residuals.index.equals(gappy.dropna().index)
        assert fit.forecast(2).mean.index.equals(MONTHS[-2:])


def test_the_profile_is_computed_on_first_use(monkeypatch):
    calls, profile = [], _native.arfima_profile
    monkeypatch.setattr(_native, "arfima_profile", lambda fit: calls.append(profile(fit)))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", fracts.ResultWarning)
        fit, old = (fracts.arfima(MONTHLY, ar=1, interval=how) for how in (None, "asymptotic"))
    assert (fit.d, fit.d_se, fit.warnings) == (old.d, old.d_se, old.warnings) and not calls
    assert list(fit.parameters[0].interval) == list(fit.restricted.interval) and len(calls) == 1
    assert np.ptp(old.parameters[0].interval) == pytest.approx(3.919928 * old.d_se)


def test_a_backtest_scores_the_forecasts_that_it_lists():
    result = fracts.arfima(MONTHLY, ar_lags=[2], season=12).backtest(40, 3, refit=20)
    assert list(result.origins) == list(range(260, 300)) and result.model().dm is None
    for model in result.models:
        errors = MONTHLY.to_numpy()[262:] - model.forecasts[:38, 2]
        assert model.rmse[2] == pytest.approx(np.sqrt(np.mean(errors**2)))
    assert result.model("last").dm[0] < -2


def test_a_stored_fit_keeps_its_peak_when_the_search_now_finds_a_higher_one():
    x = simulate.arfima(300, d=-0.24, seed=71)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", fracts.ResultWarning)
        state = fracts.arfima(x, 1, 2).__getstate__()
    # The first release stored no `interval` or model, and could end at this lower peak.
    del state["inputs"]["options"]["interval"], state["model"]
    lower = state["fields"]["maxima"][1]
    state["fields"] |= lower
    fit = fracts.ArfimaFit.__new__(fracts.ArfimaFit)
    fit.__setstate__(state)
    again = fit.apply(x)
    assert again.loglik == pytest.approx(lower["loglik"], abs=1e-5)
    assert again.interval_method == "asymptotic"
