"""Seasonal, mistyped and gappy data, and warnings in a pandas user's terms."""

import fracts
import numpy as np
import pandas as pd
import pytest
from fracts import simulate
from fracts.sklearn import FracDiff
from pytest import approx

MONTHS = pd.date_range("1980-01-01", periods=480, freq="MS")
NOISE = pd.Series(simulate.arfima(480, d=0.3, seed=1), index=MONTHS, name="sea")
SEASONAL = NOISE + 3 * (MONTHS.month % 6)


@pytest.mark.parametrize(
    "analyse",
    [
        fracts.memory,
        fracts.acf,
        fracts.adf,
        fracts.kpss,
        fracts.lo,
        fracts.qu,
        fracts.ljung_box,
        fracts.mean,
        fracts.persistence,
        fracts.multifractal,
        fracts.arfima,
        fracts.smallest_d,
        lambda x: fracts.order(x, 1),
        lambda x: fracts.fou.fit(x, 0.004),
    ],
)
def test_a_mistyped_price_is_named_by_its_date(analyse, sp500):
    close = sp500["close"].copy()
    close["2006-12-20"] = 14235.3
    with pytest.warns(fracts.ResultWarning, match="outlier or a jump at 2006-12-20") as caught:
        result = analyse(np.log(close))
    assert result.warning_codes[0] == "outlier" and result.warnings[0] == str(caught[0].message)
    assert caught[0].filename == __file__


def test_a_season_is_named_with_its_keyword_and_counted_across_dropped_rows():
    fit = fracts.memory(SEASONAL)
    assert fit.seasonal_period == 6 and "season=6" in fit.warnings[0] and "--" not in fit.summary()
    gaps = MONTHS[[50, 51, 200, 333]]
    for index in (lambda x: x, lambda x: x.to_period("M")):
        plain, seasonal = (index(x.drop(gaps)) for x in (NOISE, SEASONAL))
        assert fracts.memory(seasonal, season=12).d == approx(fracts.memory(plain, season=12).d)
        assert fracts.acf(seasonal, season=12).acf == approx(fracts.acf(plain, season=12).acf)
    # Weekends are no gaps: a week of business days has five rows.
    weekly = pd.Series(
        NOISE.to_numpy() + np.arange(480) % 5, pd.bdate_range("2020-01-01", periods=480)
    )
    assert fracts.memory(weekly, season=5) == fracts.memory(weekly.to_numpy(), season=5)


def test_dropped_rows_still_count_as_time():
    rising = (NOISE + 0.1 * np.arange(480)).drop(MONTHS[3::10])
    assert fracts.mean(rising, trend=True).estimate == approx(0.1, abs=0.003)
    days = pd.bdate_range("2020-01-01", periods=480)
    plain = NOISE.set_axis(days).drop(days[7::30])
    weekly = plain + 2 * plain.index.day_of_week
    assert fracts.memory(weekly, season=5).d == approx(fracts.memory(plain, season=5).d)


def test_the_new_settings_reach_the_library(nile):
    assert fracts.memory(nile, "lpw", terms=2).d == approx(0.480479, abs=1e-5)
    assert fracts.memory(nile, "lwn").noise_ratio == approx(3.248, rel=0.02)
    assert fracts.memory(nile, bandwidth="auto").chosen[0].value == 29
    papers = fracts.memory(nile, interval="asymptotic")
    assert papers.interval[1] == approx(papers.d + 1.959964 * papers.se)
    tabled = fracts.memory(nile, "dfa")
    assert fracts.memory(nile, "dfa", scales=tabled.scales) == tabled
    drawn = fracts.memory(nile, "dfa", seed=1)
    assert drawn.se != tabled.se and drawn.corrected_hurst == approx(
        tabled.corrected_hurst, abs=0.02
    )
    assert fracts.persistence(nile).break_time == "731"
    windows = fracts.rolling_memory(nile, 663, interval="calibrated")
    assert windows[["lower", "upper"]].to_numpy()[0] == approx(fracts.memory(nile).interval)


def test_every_message_about_one_of_several_columns_has_its_name(pair):
    frame = pair[:500].assign(flat=1.0)
    for call in (
        lambda: FracDiff().fit(frame),
        lambda: fracts.diff(frame, "auto"),
        lambda: fracts.equal_d(frame),
        lambda: fracts.variance_ratio(frame),
        lambda: fracts.fcvar(frame),
        lambda: fracts.johansen(frame),
        lambda: fracts.dcca(frame["high"], frame["flat"]),
    ):
        with pytest.raises(fracts.InputError, match="the column `flat`"):
            call()
    with pytest.warns(fracts.ResultWarning, match="the column `low`: the difference passes"):
        FracDiff().fit(pair)


def test_a_simulation_takes_its_own_shocks():
    impulse = [1, 0, 0, 0]
    path = simulate.arfima(4, 0.3, ma=[0.5], type=2, shocks=impulse)
    assert path == approx([1, 0.8, 0.345, 0.247])
    assert simulate.fgn(4, 0.7, shocks=impulse) == approx([1, 0.3195, 0.1888, 0.1462], abs=1e-4)
    walks = simulate.fbm(4, 0.5, span=4, shocks=np.eye(4))
    assert walks[1:] == approx(np.tril(np.ones((4, 4))))
    with pytest.raises(fracts.InputError, match="one shock for each value"):
        simulate.fgn(4, 0.7, method="circulant", shocks=impulse)


@pytest.mark.filterwarnings("error::fracts.ResultWarning")
def test_a_long_warm_up_warns_unless_a_history_covers_it():
    x = simulate.fgn(2000, 0.5, seed=1)
    with pytest.warns(fracts.ResultWarning, match="1457 of the 2000"):
        fracts.diff(x, 0.4, threshold=1e-5)
    assert len(fracts.diff(x, 0.4, threshold=1e-5, history=x)) == 2000
