"""What the FCVAR, Johansen's tests and the high-low study choose when they are told nothing."""

import pickle

import fracts
import numpy as np
import pytest
from fracts import simulate

PAIR = simulate.fcvar(600, b=0.7, seed=11)
FAR = PAIR + np.array([100.0, 20.0])


def test_an_unset_option_differs_from_zero_and_none():
    fit = fracts.fcvar(FAR, "auto", "auto")
    assert [(one.option, one.value) for one in fit.chosen] == [
        ("deterministic", "level"),
        ("lags", 0),
        ("rank", 1),
    ]
    assert pickle.loads(pickle.dumps(fit)).forecast(2).mean == pytest.approx(fit.forecast(2).mean)
    with pytest.warns(fracts.ResultWarning) as caught:
        old = fracts.fcvar(FAR, lags=0, initial=0)
    assert old.mu is None and old.chosen == [] and 'deterministic="level"' in str(caught[0].message)
    with pytest.raises(fracts.InputError, match="auto"):
        fracts.fcvar(FAR, lags="best")


def test_rows_of_restrictions_bounds_and_a_path_onward():
    fit = fracts.fcvar(FAR, lags=0, restrict_db=([[1, 0], [0, 1]], [1, 0.7]))
    assert (fit.d, fit.b) == (1, 0.7)
    free = fracts.fcvar(FAR, lags=0)
    assert fit.test(free).alternative.loglik == free.loglik
    with pytest.warns(fracts.ResultWarning, match="end of the range"):
        assert fracts.fcvar(FAR, lags=0, bound_db=([0, 1], 0.9)).b == pytest.approx(0.9)
    first = np.mean([fit.simulate(1, seed=seed, onward=True)[0] for seed in range(400)], axis=0)
    assert first == pytest.approx(fit.forecast().mean[0], abs=4 / np.sqrt(400))


def test_bootstraps_fill_the_table_and_test_one_rank_against_another():
    settings = {"lags": 0, "equal_db": True, "deterministic": "unrestricted"}
    assert fracts.fcvar_rank(PAIR, **settings).rank is None
    table = fracts.fcvar_rank(PAIR, bootstrap=19, seed=1, **settings)
    assert table.rank is not None and table.ranks[0].p_value == table.bootstrap[0].p_value
    one = fracts.bootstrap_rank(PAIR, 0, against=1, replications=3, seed=1, **settings)
    assert one.statistic == pytest.approx(table.ranks[0].lr - table.ranks[1].lr)


def test_johansen_says_what_it_needs_in_pythons_words():
    with pytest.warns(fracts.ResultWarning, match='deterministic="auto"'):
        fracts.johansen(FAR)
    tests = fracts.johansen(FAR, deterministic="restricted-trend", season=4, small_sample=True)
    assert tests.beta.shape == (3, 2) and list(tests.beta[0]) == [1, 1] and tests.rank == 1
