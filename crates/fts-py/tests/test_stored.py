"""Pickles and copies, which hold the fitted model."""

import copy
import pickle

import fracts
import numpy as np
import pandas as pd
import pytest
from fracts import _native, simulate
from matplotlib import pyplot

X = simulate.arfima(300, d=0.3, ar=[0.4], seed=1)
HOLED = np.where(np.isin(np.arange(300), [0, 40, 41]), np.nan, X)
WAVE = np.sin(np.arange(303.0))
PAIR = pd.DataFrame(simulate.fcvar(300, b=0.7, seed=1) + 50, columns=["a", "b"])


@pytest.fixture
def stored(monkeypatch):
    """Pickles fits twice over, and from then on lets nothing search."""

    def round_trip(*fits):
        twins = pickle.loads(pickle.dumps(fits))
        for search in "arfima", "fcvar_fit":
            monkeypatch.setattr(_native, search, None)
        return copy.deepcopy(twins)

    return round_trip


@pytest.mark.parametrize(
    ("x", "options"),
    [
        (X, {"select": "bic"}),
        (X.cumsum(), {"ma": 1}),
        (X.cumsum().cumsum(), {"trend": 2}),
        (X, {"ar_lags": [1, 4], "select": "aic"}),
        (HOLED, {"season": 12, "seasonal_ar": 1, "trend": 1}),
        (pd.Series(HOLED), {"missing": "keep", "regressors": pd.Series(WAVE[:300], name="wave")}),
        (X, {"likelihood": "student-t", "presample": 1}),
        (X.cumsum(), {"likelihood": "conditional", "ar": 1, "robust": True}),
        (X, {"likelihood": "whittle", "ar": 1}),
        (X, {"likelihood": "restricted", "ar": 1}),
        (X, {"d_range": (0.2, 0.2), "mean": 0}),
    ],
)
def test_an_arfima_fit_gives_the_same_bits_with_no_search(stored, x, options):
    def everything(fit):
        future = WAVE[300:] if "regressors" in options else None
        applied = fit.apply(x, options.get("regressors"))
        return [
            fit.forecast(3, regressors=future).to_dict(),
            *map(np.asarray, (fit.residuals, fit.fittedvalues, fit.cov_params(), fit.conf_int())),
            fit.ljung_box(20).statistic,
            fit.backtest(5).model().rmse,
            applied.to_dict(),
            applied.summary(),
        ]

    fit = fracts.arfima(x, **options)
    np.testing.assert_equal(everything(*stored(fit)), everything(fit))


@pytest.mark.parametrize(
    "options",
    [{}, {"rank": "auto", "lags": "auto"}, {"initial": 20, "deterministic": "restricted"}],
)
def test_an_fcvar_fit_gives_the_same_bits_with_no_search(stored, options):
    def everything(free, spread):
        return [
            free.forecast(3).to_dict(),
            *map(np.asarray, (free.resid, free.cov_params(), free.simulate(3, seed=1))),
            spread.test(free).to_dict(),
            spread.bootstrap(free, 2, seed=1).to_dict(),
        ]

    free = fracts.fcvar(PAIR, **options)
    given = options | {"rank": 1, "lags": free.lags}
    fits = free, fracts.fcvar(PAIR, beta=[1, -1], **given)
    np.testing.assert_equal(everything(*stored(*fits)), everything(*fits))


def test_an_fcvar_of_format_1_has_no_deterministic_terms_unless_it_was_given_them():
    fit = fracts.fcvar(PAIR, deterministic="none")
    state = copy.deepcopy(fit.__getstate__()) | {"version": 1}
    del state["model"], state["inputs"]["options"]["deterministic"]
    old = object.__new__(fracts.FcvarFit)
    old.__setstate__(state)
    assert old.forecast(2).to_dict() == fit.forecast(2).to_dict()


@pytest.mark.parametrize("d", [0.4, -0.3, 1, 2.2])
@pytest.mark.parametrize("inverse", [False, True])
@pytest.mark.parametrize("position", [0, 5, 16, 127, 128, 4099])
def test_a_stored_stream_goes_on_with_the_same_bits(d, inverse, position):
    x, stream = simulate.fgn(9000, 0.7, seed=1), fracts.Stream(d, inverse=inverse, mean=0.5)
    stream.extend(x[:position])
    twins = [pickle.loads(pickle.dumps(stream)), copy.copy(stream), copy.deepcopy(stream)]
    rest = stream.extend(x[position:])
    for twin in twins:
        assert np.array_equal(twin.extend(x[position:]), rest)
        assert twin.remaining == stream.remaining


def test_a_plot_draws_the_fitted_data_though_their_array_is_overwritten():
    x = X.copy()
    fit = fracts.memory(x)
    x[:] = X.cumsum()
    lines = [one.plot().lines[0].get_xydata() for one in (fit, fracts.memory(X))]
    pyplot.close("all")
    assert np.array_equal(*lines)
