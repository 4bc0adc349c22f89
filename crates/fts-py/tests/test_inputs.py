"""Containers in and out, and bad input."""

import subprocess
import sys
import tracemalloc

import fracts
import numpy as np
import pandas as pd
import polars as pl
import pytest

HALF = [1, 1.5, 1.875, 2.1875]


@pytest.mark.parametrize(
    "x",
    [
        [1, 2, 3, 4],
        range(1, 5),
        np.arange(1, 5, dtype=np.uint8),
        np.arange(1, 5, dtype=np.float32),
        np.arange(1, 5, dtype=">f8"),
        np.arange(1, 5, 0.5)[::2],
        np.array([4.0, 3, 2, 1])[::-1],
        np.frombuffer(b"\0" + np.arange(1.0, 5).tobytes(), offset=1),
        pd.Series([1, 2, 3, 4], dtype="Int64"),
        pl.Series([1, 2, 3, 4]),
    ],
)
def test_any_sequence_of_numbers_is_a_series(x):
    np.testing.assert_allclose(fracts.diff(x, 0.5), HALF)


def test_containers_come_back_with_their_index_and_names(pair):
    frame = fracts.diff(pair, 0.4)
    pd.testing.assert_series_equal(frame["low"], fracts.diff(pair["low"], 0.4))
    pd.testing.assert_frame_equal(fracts.diff(frame, 0.4, inverse=True), pair)
    pd.testing.assert_frame_equal(fracts.diff(pair[2000:], 0.4, history=pair[:2000]), frame[2000:])
    polars = fracts.diff(pl.DataFrame({"a": [1, 2, 3, 4], "b": [2.0, 4, 6, 8]}), 0.5)
    assert polars.columns == ["a", "b"] and polars["a"].to_list() == HALF
    assert fracts.diff(pl.Series("s", [1, 2]), 1).name == "s"
    assert fracts.fcvar(pair, initial=70).residuals.index.equals(pair.index[70:])
    assert fracts.rolling_memory(pair["low"], 2000, 517).index.equals(pair.index[[1999, 2516]])


@pytest.mark.parametrize(
    ("index", "expected"),
    [
        (pd.period_range("2000-01", periods=663, freq="M"), pd.Period("2055-04")),
        (pd.date_range("2000-01-01", periods=663).to_numpy(), pd.Timestamp("2001-10-25")),
        (np.arange(622, 1285), 1285),
        ([f"row {i}" for i in range(663)], 1),
    ],
)
def test_forecasts_continue_a_regular_index(nile, index, expected):
    mean = fracts.arfima(nile.set_axis(index)).forecast(2).mean
    assert mean.index[0] == expected and mean.name == "level"


def test_a_contiguous_array_is_not_copied():
    x = fracts.simulate.fgn(1_000_000, hurst=0.7, seed=1)
    tracemalloc.start()
    fracts.memory(x), fracts.adf(x), fracts.diff(x, 0.3), fracts.arfima(x, likelihood="whittle")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < x.nbytes / 10


def test_a_fit_does_not_change_with_the_callers_array(nile):
    x = nile.to_numpy(dtype=float, copy=True)
    fit = fracts.arfima(x)
    x[:] = 0
    assert fit.forecast(1).mean[0] == pytest.approx(1134.8, abs=0.05)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: fracts.diff([1, np.nan], 0.5), "NaN at index 1"),
        (lambda: fracts.diff(pd.Series([1, None], dtype="Float64"), 0.5), "NaN at index 1"),
        (lambda: fracts.diff(np.ma.array([1, 2], mask=[0, 1]), 0.5), "NaN at index 1"),
        (lambda: fracts.diff([[1, 2], [3, None]], 0.5), "column 1"),
        (lambda: fracts.diff([1j], 0.5), "complex"),
        (lambda: fracts.diff(["1", "2"], 0.5), "real numbers"),
        (lambda: fracts.diff(pl.DataFrame({"a": ["x"]}), 0.5), "only numbers"),
        (lambda: fracts.diff(3.0, 0.5), "shape"),
        (lambda: fracts.diff([1, 2], 0.5, width=2, mean=1), "fixed window"),
        (lambda: fracts.memory([]), "at least 10"),
        (lambda: fracts.memory(np.ones((50, 2))), "one column at a time"),
        (lambda: fracts.memory(range(50), method="elw3"), "gph, lw, elw"),
        (lambda: fracts.memory(range(50), trim=1), "it is for gph"),
        (lambda: fracts.arfima(np.ones(50)), "constant"),
        (lambda: fracts.arfima(range(50), ar=-1), "`ar` is -1"),
        (lambda: fracts.fcvar(np.eye(3)), "at least"),
        (lambda: fracts.fou.cdf(0, hurst=1.5), "hurst"),
        (lambda: fracts.simulate.fgn(10**12, hurst=0.5), "`n`"),
        (lambda: fracts.simulate.fgn(10, hurst=0.5, paths=range(2, 4)), "seed"),
        (lambda: fracts.high_low([1] * 200, [2] * 200), "index 0"),
    ],
)
def test_bad_input_is_a_value_error_that_names_its_cause(call, words):
    with pytest.raises(fracts.InputError, match=words) as caught:
        call()
    assert isinstance(caught.value, ValueError)


def test_other_mistakes_have_their_own_kind(pair):
    with pytest.raises(fracts.ComputationError, match="upper limit"):
        fracts.smallest_d(fracts.simulate.arfima(100, d=2.4, seed=1))
    with pytest.raises(TypeError, match="`lags`"):
        fracts.fcvar(pair, lags=1.5)
    with pytest.raises(TypeError, match="equal_bd"):
        fracts.fcvar(pair, equal_bd=True)
    with pytest.warns(fracts.ResultWarning, match="sort_index"):
        fracts.adf(pair["low"][::-1])


def test_importing_needs_numpy_alone():
    optional = {"pandas", "polars", "matplotlib", "sklearn", "scipy"}
    code = f"import fracts, sys; assert not {optional} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)
