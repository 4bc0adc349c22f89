import pickle

import fracts
import numpy as np
import pytest
from fracts.sklearn import FracDiff
from sklearn.base import clone
from sklearn.exceptions import NotFittedError
from sklearn.linear_model import LinearRegression
from sklearn.model_selection import GridSearchCV, TimeSeriesSplit
from sklearn.pipeline import make_pipeline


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
