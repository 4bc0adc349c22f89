import pickle

import fracts
import numpy as np
import pandas as pd
import polars as pl
import pytest
from fracts.sklearn import FracDiff
from numpy.testing import assert_allclose

X = fracts.simulate.arfima(400, d=0.3, paths=3, seed=1)
DAYS = pd.bdate_range("2020-01-01", periods=400)
pytestmark = pytest.mark.filterwarnings("ignore::fracts.ResultWarning")


def gappy():
    frame = pd.DataFrame(X.copy(), DAYS, ["whole", "late", "holed"])
    frame.iloc[:30, 1] = frame.iloc[[100, 101, 250], 2] = np.nan
    return frame


def test_a_missing_value_is_named_with_its_cure():
    for call in fracts.fcvar, lambda x: fracts.diff(x, 0.4), FracDiff(0.4).fit:
        with pytest.raises(fracts.InputError, match=r"2020-01-01.*`late`.*missing="):
            call(gappy())
    with pytest.raises(fracts.InputError, match="must be error, drop or interpolate"):
        fracts.memory(X[:, 0], missing="skip")


@pytest.mark.parametrize(
    "container", [lambda x: x, pd.DataFrame.to_numpy, lambda x: pl.DataFrame(x.to_numpy())]
)
@pytest.mark.parametrize("missing", ["drop", "interpolate"])
def test_gaps_are_dropped_or_filled_as_pandas_does_it(container, missing):
    frame = gappy()
    filled = frame if missing == "drop" else frame.interpolate(limit_area="inside")
    rows = filled.dropna().to_numpy()
    assert_allclose(
        fracts.johansen(container(frame), missing=missing).eigenvalues,
        fracts.johansen(rows).eigenvalues,
    )
    fit = fracts.arfima(
        container(frame[["holed"]]), regressors=container(frame[["late"]]), missing=missing
    )
    stored = pickle.loads(pickle.dumps(fit))
    right = fracts.arfima(rows[:, 2], regressors=rows[:, 1]).forecast(regressors=[1]).mean
    assert_allclose(stored.forecast(regressors=[1]).mean, right, rtol=1e-5)
    own = filled.apply(lambda column: fracts.diff(column.dropna(), 0.4))
    assert_allclose(fracts.diff(container(frame), 0.4, missing=missing), own, atol=1e-12)


def test_dropped_rows_do_not_shift_a_season():
    x = gappy()["holed"].to_numpy()
    seasonal = x + 10 * np.sin(np.arange(400) * np.pi / 6)
    fits = [fracts.memory(values, season=12, missing="drop") for values in (x, seasonal)]
    assert fits[0].d == pytest.approx(fits[1].d, abs=1e-6)
    with pytest.warns(fracts.ResultWarning, match="shifts the season"):
        fracts.arfima(x, season=12, missing="drop")


@pytest.mark.parametrize("split", [20, 101, 300])
def test_the_transformer_filters_each_columns_own_values(split):
    frame = gappy()
    own = frame.apply(lambda c: fracts.diff(c.dropna(), 0.4, mean=c.dropna().iloc[0]))
    step = FracDiff(0.4, missing="drop").set_output(transform="pandas").fit(frame[:split])
    assert_allclose(step.transform(frame[split:]), own[split:], atol=1e-12)
    assert_allclose(step.partial_fit(frame).inverse_transform(own[10:]), frame[10:], atol=1e-12)


@pytest.mark.parametrize(
    "function", [fracts.memory, fracts.kpss, fracts.mean, fracts.smallest_d, fracts.arfima]
)
def test_a_panel_has_each_columns_own_result_or_error(function):
    frame = gappy().assign(text="a")
    with pytest.warns(fracts.ResultWarning, match="an error in `holed`, `text`") as caught:
        panel = pickle.loads(pickle.dumps(function(frame)))
    assert len(caught) == 1 and list(panel) == list(frame)
    assert panel["late"] == function(frame["late"].dropna())
    with pytest.raises(fracts.InputError, match=r"`holed`.*NaN"):
        panel["holed"]
    assert list(panel.to_frame()["error"].isna()) == [True, True, False, False]
    assert function(gappy(), missing="drop")["holed"] == function(frame["holed"].dropna())


def test_a_panel_takes_polars_and_options_and_tabulates_intervals():
    frame = pl.DataFrame({"date": DAYS.to_numpy(), "a": X[:, 0], "b": X[:, 1]})
    table = fracts.memory(frame[::-1], "lw").to_frame()
    assert_allclose(table.loc[["b"], ["lower", "upper"]], [fracts.memory(X[:, 1], "lw").interval])
    table = fracts.arfima(frame, regressors=X[:, 2]).to_frame()
    assert table.loc["a", "lower"] < fracts.arfima(X[:, 0], regressors=X[:, 2]).d
    with pytest.raises(fracts.InputError, match="method"):
        fracts.memory(frame, "none")


def test_a_blank_last_row_is_no_fault_of_a_panel():
    frame = gappy().reindex([*DAYS, pd.NaT])
    columns = {"date": frame.index.to_numpy(), **{k: v.to_numpy() for k, v in frame.items()}}
    for x in frame, pl.DataFrame(columns, nan_to_null=True):
        assert fracts.memory(x)["whole"].d == fracts.memory(X[:, 0]).d


def test_a_panels_warnings_have_the_dates_of_their_rows():
    frame = pd.DataFrame(X.copy(), DAYS)
    frame.iloc[50, 1] = 1e3
    panel = fracts.kpss(frame)
    assert (
        panel[1] == fracts.kpss(frame[1]) and panel[1].summary() == fracts.kpss(frame[1]).summary()
    )
    assert str(DAYS[50].date()) in panel[1].warnings[0]
