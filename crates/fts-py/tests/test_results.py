"""Results against published values, and what every result can do."""

import copy
import json
import pickle
from pathlib import Path

import fracts
import numpy as np
import pytest
from matplotlib import pyplot
from pytest import approx


@pytest.fixture(scope="module")
def results(nile, sp500, pair):
    free, spread = fracts.fcvar(pair, initial=70), fracts.fcvar(pair, initial=70, beta=[1, -1])
    return [
        free,
        spread.test(free),
        spread.bootstrap(free, 3, seed=1),
        free.white_noise(),
        fracts.fcvar_rank(pair, initial=70),
        fracts.fcvar_lags(pair, 1, 70),
        fracts.johansen(pair),
        fracts.memory(nile),
        fracts.memory(nile, "dfa"),
        fracts.acf(nile),
        fracts.adf(nile),
        fracts.smallest_d(pair["low"]),
        fracts.equal_d(pair),
        fracts.cointegration_rank(pair),
        fracts.arfima(nile, ar=1),
        fracts.arfima_orders(nile, 1, 0),
        fracts.high_low(sp500["high"], sp500["low"]),
        fracts.fou.fit(pair["low"], 0.004),
        fracts.mean(nile),
        fracts.order(nile, 0.5),
        fracts.persistence(nile),
        fracts.variance_ratio(pair, replications=99),
        fracts.multifractal(nile),
        fracts.dcca(pair, kind="path"),
        fracts.fou.moments(hurst=0.7),
        fracts.simulate.critical_values("dickey-fuller", 50, 0.2, replications=500, seed=1),
    ]


def test_estimates_are_the_published_ones(nile, sp500, pair):
    # Dvořáková (2014), Tables 3 and 7 to 10; Davidson and Hashimzade (2007), Table 6.
    assert fracts.memory(pair["high"], bandwidth=109).d == approx(1.0442, abs=1e-4)
    fit = fracts.fcvar(pair, rank=1, lags=1, initial=70)
    assert (fit.d, fit.b, fit.beta[1, 0], fit.gamma[0, 0, 1]) == approx(
        (0.998, 0.302, -1.007, 1.05), abs=1e-3
    )
    assert fracts.fcvar_rank(pair, initial=70).ranks[0].lr == approx(271.232, abs=1e-3)
    assert fracts.fcvar(pair, initial=70, restrict_beta=([1, 1], [0])).test(
        fit
    ).statistic == approx(12.77, abs=0.01)
    assert fracts.high_low(sp500["high"], sp500["low"], initial=70).range_order == approx(
        0.696, abs=1e-3
    )
    exact = fracts.arfima(nile.loc[784:], mean="sample")
    assert (exact.d, exact.d_se) == approx((0.4374, 0.0336), abs=1e-4)
    assert fracts.arfima(nile.loc[784:], likelihood="student-t", mean=1148.125).df == approx(
        2.1248**2, abs=0.01
    )


def test_restrictions_and_regressors_reach_the_library(nile, pair):
    fit = fracts.fcvar(
        pair, initial=70, restrict_db=([1, -1], 0.6), restrict_alpha=[1, 0], zero_gamma=[(1, 1, 0)]
    )
    assert (fit.d - fit.b, fit.alpha[0, 0], fit.gamma[0, 1, 0]) == approx((0.6, 0, 0))
    assert np.isnan(fit.se.alpha[0, 0]) and fit.se.alpha[1, 0] > 0
    np.testing.assert_allclose(fit.impulse_responses(2, orthogonal=False)[0], np.eye(2))
    wave = np.sin(np.arange(665.0))
    sloped = fracts.arfima(nile.to_numpy() + 200 * wave[:663], regressors=wave[:663])
    assert sloped.coefficients[0] == approx(200, abs=10)
    assert sloped.forecast(regressors=wave[663:]).mean == approx(
        fracts.arfima(nile).forecast(2).mean + 200 * wave[663:], abs=10
    )


def test_the_annotations_are_exactly_the_keys(results):
    for result in results:
        keys = json.loads(json.dumps(result.to_dict(), allow_nan=False))
        assert list(keys) == list(type(result).__annotations__), type(result)
        assert all(key in dir(result) and hasattr(result, key) for key in keys)


def test_results_pickle_with_their_summaries_and_methods(results, nile):
    for result in results:
        for twin in pickle.loads(pickle.dumps(result)), copy.deepcopy(result):
            assert twin == result and repr(twin) == repr(result)
    for fit in results[0], fracts.arfima(nile[:600], ma=1).apply(nile):
        twin = pickle.loads(pickle.dumps(fit))
        assert twin.residuals.equals(fit.residuals)
        assert pickle.loads(pickle.dumps(twin.forecast(3))).upper.equals(fit.forecast(3).upper)
    with pytest.raises(fracts.FractsError, match="upgrade"):
        copy.copy(results[0]).__setstate__({"version": 3})


def test_pickles_of_format_1_still_open():
    arfima, fcvar, memory, forecast = pickle.loads(
        (Path(__file__).parent / "format-1.pickle").read_bytes()
    )
    assert arfima.forecast(2).mean == approx(forecast.mean, rel=1e-6)
    assert forecast.confidence == 0.95
    assert fcvar.forecast(1).mean.shape == (1, 2) and f"{memory.d:.4f}" in memory.summary()


def test_warnings_point_at_the_caller_and_stay_on_the_result(pair):
    with pytest.warns(fracts.ResultWarning, match="another peak") as caught:
        fit = fracts.fcvar(pair, initial=70, deterministic="none")
    assert caught[0].filename == __file__ and fit.warnings == [str(caught[0].message)]
    assert fit.warning_codes == [caught[0].message.code] == ["rival-peak"]
    assert fit._repr_html_().startswith("<pre>Fractionally")


def test_every_warning_has_a_code(results):
    for result in results:
        if "warnings" in result.to_dict():
            assert len(result.warning_codes) == len(result.warnings), type(result)
    old = pickle.loads((Path(__file__).parent / "format-1.pickle").read_bytes())[1]
    assert old.warning_codes == ["unknown"] * len(old.warnings)


def test_plots_draw_something(results):
    drawn = [result.plot() for result in results if hasattr(result, "plot")] + [
        results[0].plot("roots"),
        results[0].forecast(5).plot(),
    ]
    assert len(drawn) == 10 and all(ax.has_data() and ax.get_xlabel() for ax in drawn)
    pyplot.close("all")


def test_a_stream_equals_one_pass(nile):
    stream, x = fracts.Stream(0.4, horizon=663), nile.to_numpy()
    streamed = [stream.push(x[0]), *stream.extend(x[1:])]
    np.testing.assert_allclose(streamed, fracts.diff(x, 0.4), atol=1e-9)
    with pytest.raises(fracts.FractsError, match="horizon"):
        stream.push(1.0)
