import pickle

import fracts
import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot
from numpy.testing import assert_allclose

MONTHS = pd.period_range("2000-01", periods=200, freq="M", name="month")
X = pd.Series(fracts.simulate.arfima(200, d=0.3, ar=[0.3], seed=1), MONTHS)
pytestmark = pytest.mark.filterwarnings("ignore::fracts.ResultWarning")


@pytest.mark.parametrize("x", [X, X.cumsum(), X.mask(X.index.month == 5)])
@pytest.mark.parametrize("options", [{"ma": 1}, {"season": 4, "trend": 1}])
def test_fitted_values_are_forecasts_from_the_rows_before(x, options):
    fit = fracts.arfima(x, missing="keep", **options)
    assert_allclose(fit.fittedvalues + fit.resid, x.dropna()[-fit.nobs :])
    for t in 30, 199:
        ahead = fit.apply(x[:t]).forecast().mean
        assert_allclose(fit.fittedvalues[ahead.index], ahead, rtol=1e-7)


def test_a_regression_with_white_errors_has_the_covariance_of_least_squares():
    z = pd.DataFrame(np.random.default_rng(1).normal(1, 1, (200, 2)), MONTHS, ["rain", "sun"])
    fit = fracts.arfima(X + z["sun"], d_range=(0, 0), regressors=z)
    assert fit.param_names == ["d", "mean", "rain", "sun", "sigma"] and "\n  rain " in fit.summary()
    assert fit.parameters[2].name == "x1" and np.isnan(fit.bse["d"])
    design = np.c_[np.ones(200), z]
    exact = fit.sigma2 * np.linalg.inv(design.T @ design)
    assert_allclose(fit.cov_params().loc["mean":"sun", "mean":"sun"], exact, rtol=1e-6)
    assert_allclose(fit.resid, X + z["sun"] - design @ fit.params["mean":"sun"], atol=1e-9)


def test_arfimas_intervals_and_p_values_are_those_of_its_summary():
    fit = pickle.loads(pickle.dumps(fracts.arfima(X.to_numpy(), ar=1)))
    assert_allclose(fit.conf_int(), [row.interval for row in fit.parameters])
    assert_allclose(fit.pvalues, [row.p_value for row in fit.parameters], rtol=1e-6)
    assert fit.cov_params()[0, 1] < -0.5 * fit.bse[0] * fit.bse[1] and fit.llf == fit.loglik
    with pytest.warns(fracts.ResultWarning, match="asymptotic"):
        assert fit.conf_int(0.1)[1, 1] == pytest.approx(fit.ar[0] + 1.644854 * fit.bse[1])


@pytest.mark.parametrize("terms", ["level", "restricted+unrestricted"])
@pytest.mark.parametrize(("rank", "lags"), [(1, 2), (0, 0)])
def test_the_fcvars_estimates_are_named_for_the_series(pair, terms, rank, lags):
    fit = fracts.fcvar(pair[:500], rank, lags, deterministic=terms)
    assert_allclose(np.sqrt(np.diag(fit.cov_params())), fit.bse)
    assert_allclose(fit.fittedvalues + fit.resid, pair[:500])
    if rank:
        assert fit.params["alpha[low,1]"] == fit.to_frame("alpha").loc["low", 1] == fit.alpha[1, 0]
        assert fit.params["gamma2[high,low]"] == fit.to_frame("gamma").loc[(2, "high"), "low"]
    assert fit.forecast(2).to_frame()["se", "low"].tolist() == fit.forecast(2).se["low"].tolist()


def test_results_and_tables_become_frames(pair):
    assert fracts.memory(X).to_frame().loc[0, "upper"] == fracts.memory(X).interval[1]
    assert list(fracts.fcvar_rank(pair[:300]).to_frame()["rank"]) == [0, 1, 2]
    assert len(fracts.fcvar_lags(pair[:300], 1).to_frame()) == 2
    assert len(fracts.johansen(pair).to_frame()) == len(fracts.variance_ratio(pair).to_frame()) == 2
    assert list(fracts.johansen(pair).to_frame("beta").index) == ["high", "low"]
    assert list(fracts.arfima(X).forecast(3).to_frame()) == ["mean", "se", "lower", "upper"]
    with pytest.raises(fracts.InputError, match="minima"):
        fracts.memory(X).to_frame("beta")


def test_a_plot_of_forecasts_uses_the_index():
    past, future = (line.get_xdata() for line in fracts.arfima(X).plot(3).lines)
    assert [past[-1], future[0]] == list(pd.to_datetime(["2016-08", "2016-09"]))
    pyplot.close("all")
