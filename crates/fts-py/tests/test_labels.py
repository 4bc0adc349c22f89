"""What times and names mean. Expected values come from bare arrays in the right order."""

import fracts
import numpy as np
import pandas as pd
import polars as pl
import pytest
from matplotlib import pyplot
from numpy.testing import assert_allclose

DAYS = pd.date_range("2020-01-01", periods=8)
S = pd.Series([3.0, 1, 4, 1, 5, 9, 2, 6], DAYS)
F = pd.DataFrame({"a": S, "b": 10 * S})
WHOLE = fracts.diff(F.to_numpy(), 0.5)
NOISE = fracts.simulate.arfima(300, d=0.2, seed=1)
MONTHS = pd.period_range("1995-01", periods=300, freq="M")


def as_polars(frame):
    return pl.DataFrame(
        {"date": frame.index.to_numpy(), **{k: v.to_numpy() for k, v in frame.items()}}
    )


@pytest.mark.parametrize(
    "index",
    [
        DAYS,
        DAYS.to_period(),
        DAYS - DAYS[0],
        pd.Index(DAYS.date),
        DAYS.tz_localize("Asia/Tokyo"),
        pd.MultiIndex.from_product([["one"], DAYS]),
    ],
)
def test_rows_are_filtered_in_time_order_and_come_back_as_given(index):
    rows = [5, 7, 0, 2, 1, 6, 4, 3]
    given = F.set_axis(index).rename_axis(columns="ticker").iloc[rows]
    with pytest.warns(fracts.ResultWarning, match="time order") as caught:
        result = fracts.diff(given, 0.5)
    assert caught[0].filename == __file__ and len(caught) == 1
    assert result.index.equals(given.index) and result.columns.name == "ticker"
    assert_allclose(result, WHOLE[rows])


def test_a_polars_frame_keeps_its_dates():
    given = as_polars(F[::-1])
    with pytest.warns(fracts.ResultWarning, match="time order"):
        result = fracts.diff(given, 0.5)
    assert result.columns == given.columns and result["date"].equals(given["date"])
    assert_allclose(result["b"], WHOLE[::-1, 1])


def test_a_fit_to_newest_first_rows_forecasts_the_future():
    x, u = pd.Series(NOISE, MONTHS), np.sin(np.arange(300.0))
    right = fracts.arfima(x + u, regressors=u).forecast(regressors=[1.0]).mean
    backwards = fracts.arfima((x + u)[::-1], regressors=u[::-1])
    pd.testing.assert_series_equal(backwards.forecast(regressors=[1.0]).mean, right)
    with pytest.warns(fracts.ResultWarning, match="time order"):
        assert fracts.memory(x[::-1]).d == fracts.memory(NOISE).d


@pytest.mark.parametrize(
    ("index", "code"),
    [
        (DAYS[::-1].strftime("%m/%d/%Y"), "unsorted-times"),
        (DAYS[::-1].strftime("%b %d, %Y"), "unsorted-times"),
        (pd.Index(range(8, 0, -1), name="year"), "unsorted-times"),
        (DAYS[[0, 1, 1, 2, 3, 4, 5, 6]], "repeated-times"),
        (MONTHS[[0, 1, 2, 15, 16, 17, 18, 19]], "uneven-times"),
        (MONTHS[[0, 3, 6, 12, 15, 18, 21, 24]].to_timestamp(), "uneven-times"),
        (pd.date_range("2020-01-28", periods=8).strftime("%d/%m/%Y"), None),
        (pd.bdate_range("2020-01-01", periods=8), None),
        (MONTHS[:24:3], None),
        (range(8, 0, -1), None),
        (list("hgfedcba"), None),
        (pd.MultiIndex.from_product([[2020, 2021], [1, 2, 3, 4]]), None),
    ],
)
def test_doubtful_labels_warn_and_others_do_not(index, code, recwarn):
    assert_allclose(fracts.diff(S.set_axis(index), 0.5), WHOLE[:, 0])
    assert [warning.message.code for warning in recwarn] == ([code] if code else [])


@pytest.mark.parametrize(
    ("x", "cause"),
    [
        (F.stack(), "unstack"),
        (pd.concat([S, S], keys=["a", "b"]), "unstack"),
        (pd.concat([S, S]), "several series"),
        (S.set_axis(DAYS.where(DAYS != DAYS[3])), "position 3"),
        (F[[]], "no column"),
        ([np.ma.masked_equal([1, -99], -99), np.ma.array([1, 2])], "NaN"),
        (np.ma.masked_equal(np.array([1, -99], dtype=object), -99), "NaN"),
    ],
)
def test_what_is_not_one_run_of_values_is_refused(x, cause):
    with pytest.raises(fracts.InputError, match=cause):
        fracts.diff(x, 0.5)


@pytest.mark.parametrize("container", [lambda frame: frame, as_polars])
def test_a_history_is_matched_by_times_and_names(container):
    result = fracts.diff(container(F[5:]), 0.5, history=container(F[["b", "a"]][:7]))
    assert_allclose(result[["a", "b"]].to_numpy(), WHOLE[5:])
    with pytest.raises(fracts.InputError, match="no row before"):
        fracts.diff(container(F[:3]), 0.5, history=container(F[3:]))


def test_regressors_are_matched_by_instants_and_names():
    days = pd.date_range("2020-01-01", periods=300, tz="UTC")
    z = pd.DataFrame(np.random.default_rng(1).normal(size=(300, 2)), days, ["u", "v"])
    y = 2 * z["u"] + 0.01 * NOISE
    fit = fracts.arfima(y, regressors=z.tz_convert("Asia/Tokyo"))
    future = pd.DataFrame({"v": [0.0], "u": [1.0]})
    for model in fit, fit.apply(y, z[["v", "u"]]):
        assert model.forecast(regressors=future).mean.iloc[0] == pytest.approx(2, abs=0.03)
    with pytest.warns(fracts.ResultWarning, match="within the sample"):
        fit.forecast(regressors=z[-2:])
    with pytest.raises(fracts.InputError, match="time zone"):
        fracts.arfima(y, regressors=z.tz_localize(None))


def test_pairs_are_matched_by_times_and_a_relation_by_names(pair):
    with pytest.raises(fracts.InputError, match="align"):
        fracts.high_low(pair["high"][1:], pair["low"][:-1])
    x = pd.DataFrame(fracts.simulate.fcvar(300, b=0.7, seed=1), columns=["a", "b"])
    fit = fracts.fcvar(x, lags=0, beta=pd.Series({"b": -1.1, "a": 1}))
    assert_allclose(fit.beta[:, 0], [1, -1.1])
    assert "d" in fit and "e" not in fit


def test_forecasts_continue_the_step_of_periods_or_take_an_index():
    fit = fracts.arfima(pd.Series(NOISE[:100], MONTHS[::3]))
    assert list(fit.forecast(2).mean.index.astype(str)) == ["2020-01", "2020-04"]
    assert fit.forecast(2, index=DAYS[:2]).upper.index.equals(DAYS[:2])
    with pytest.raises(fracts.InputError, match="3 labels"):
        fit.forecast(2, index=DAYS[:3])


def test_a_split_studies_the_days_on_each_side_of_it(sp500):
    days = sp500["2007":"2008"]
    whole, before, after = fracts.high_low(days["high"], days["low"], split=2008).periods
    assert before == fracts.high_low(days["high"][:"2007"], days["low"][:"2007"])
    arrays = fracts.high_low(*days[["high", "low"]].to_numpy().T, split=before.n).periods
    assert after.range_order == arrays[2].range_order and whole.n == before.n + after.n
    with pytest.raises(fracts.InputError, match="within the data"):
        fracts.high_low(days["high"], days["low"], split="2020")


def test_plots_of_trading_days_are_on_their_dates(sp500, pair):
    days = sp500[-300:]
    fits = fracts.arfima(days["close"]), fracts.high_low(days[["high"]], days[["low"]])
    for ax in *(fit.plot() for fit in fits), fracts.fcvar(pair[-300:]).forecast(5).plot():
        past, ahead = (pd.DatetimeIndex(line.get_xdata()) for line in ax.lines[:2])
        assert past[-1] == days.index[-1] and ahead[0] == past[-1] + pd.offsets.BDay()
    pyplot.close("all")
