import pickle

import fracts
import numpy as np
import pandas as pd
import pytest
from fracts.sklearn import EXPECTED_FAILED_CHECKS, FracDiff
from sklearn.base import clone
from sklearn.exceptions import NotFittedError
from sklearn.linear_model import LinearRegression
from sklearn.model_selection import GridSearchCV, TimeSeriesSplit
from sklearn.pipeline import make_pipeline
from sklearn.utils.estimator_checks import check_estimator

S = pd.DataFrame({"a": [3.0, 1, 4, 1, 5, 9, 2, 6]}, pd.date_range("2020-01-01", periods=8))
ONE_PASS = fracts.diff(S.to_numpy(), 0.5, mean=3)


def test_test_rows_continue_the_training_rows_and_see_no_later_ones(pair):
    train, test = pair[:2000], pair[2000:]
    step = FracDiff().set_output(transform="pandas").fit(train)
    assert step.d_[1] == fracts.smallest_d(train["low"]).d
    assert fracts.adf(step.transform(train)["low"]).p_value < 0.05
    whole = fracts.diff(pair["low"], step.d_[1], mean=train["low"].iloc[0])
    np.testing.assert_allclose(step.transform(test)["low"], whole[2000:], atol=1e-12)

    changed = test.copy()
    changed.iloc[100:] *= 2
    np.testing.assert_allclose(
        step.transform(changed)[:100], step.transform(test)[:100], atol=1e-12
    )
    for part in train, test:
        np.testing.assert_allclose(
            step.inverse_transform(step.transform(part).to_numpy()), part, atol=1e-10
        )


def test_it_works_in_a_pipeline_under_a_search(pair):
    target = fracts.diff(pair["low"], 0.6, mean=pair["low"].iloc[0])
    search = GridSearchCV(
        make_pipeline(FracDiff(), LinearRegression()),
        {"fracdiff__d": [0.2, 0.6, 1.0]},
        cv=TimeSeriesSplit(3),
    )
    fitted = pickle.loads(pickle.dumps(search.fit(pair, target)))
    assert fitted.best_params_ == {"fracdiff__d": 0.6} and fitted.best_score_ == pytest.approx(1.0)
    with pytest.raises(NotFittedError):
        clone(FracDiff()).transform(pair)


@pytest.mark.parametrize("rows", [[2, 3, 4], [0, 1], [3], [4, 5, 6, 7], [6, 5, 4], [0, 2, 4, 5]])
def test_any_dated_batch_has_the_values_of_one_pass_and_so_has_its_inverse(rows):
    step, batch = FracDiff(0.5).set_output(transform="pandas").fit(S[:5]), S.iloc[rows]
    np.testing.assert_allclose(step.transform(batch), ONE_PASS[rows], atol=1e-12)
    np.testing.assert_allclose(step.inverse_transform(step.transform(batch)), batch)


def test_no_later_row_is_used_and_a_doubtful_past_is_warned_of():
    np.testing.assert_allclose(FracDiff(0.5).fit(S[3:]).transform(S[:3]), ONE_PASS[:3])
    folds = [0, 1, 2, 5, 6, 7]
    with pytest.warns(fracts.ResultWarning, match="TimeSeriesSplit"):
        np.testing.assert_allclose(
            FracDiff(0.5).fit(S.iloc[folds]).transform(S[3:5]), ONE_PASS[3:5]
        )
    numbered = S.reset_index(drop=True)
    with pytest.warns(fracts.ResultWarning, match="TimeSeriesSplit"):
        FracDiff(0.5).fit(numbered.iloc[folds]).transform(numbered[3:5])
    with pytest.warns(fracts.ResultWarning, match="partial_fit"):
        FracDiff(0.5).fit(S[:5]).transform(S[7:])


@pytest.mark.parametrize("x", [S, S.to_numpy()])
def test_rows_taken_singly_give_one_pass(x):
    step = FracDiff(0.5).fit(x[:5])
    for t in range(5, 8):
        np.testing.assert_allclose(step.transform(x[t : t + 1]), ONE_PASS[t : t + 1])
        step.partial_fit(x[t : t + 1])


def test_one_row_is_never_a_fresh_start_and_each_column_may_have_its_order():
    step = FracDiff([0.5, 1]).fit(np.tile(S[:5], 2))
    np.testing.assert_allclose(step.transform([[3, 3]]), [[-0.734375, -2]])
    np.testing.assert_allclose(step.inverse_transform([[0, 0]]), [[3.734375, 5]])
    with pytest.raises(fracts.InputError, match="2 orders"):
        FracDiff([0.5, 1]).fit(S)


@pytest.mark.filterwarnings("ignore")
def test_it_passes_the_estimator_checks_that_a_filter_can():
    results = check_estimator(FracDiff(0.4), expected_failed_checks=EXPECTED_FAILED_CHECKS)
    assert sum(result["status"] == "passed" for result in results) > 40
