"""The defaults and choices that the signatures show are the library's."""

import inspect
import typing

import fracts
import numpy as np
import pytest
from fracts import simulate

X = simulate.arfima(300, d=0.3, seed=1)
PAIR = simulate.fcvar(200, seed=1)
PRICE = 100 * np.exp(simulate.fbm(299, hurst=0.5, sigma=0.2, seed=1))
CALLS = [
    (fracts.memory, (X,), "method interval"),
    (fracts.mean, (X,), "trend null"),
    (fracts.order, (X, 0.3), "terms alternative"),
    (fracts.multifractal, (X,), "order kind"),
    (fracts.dcca, (PAIR,), "order kind"),
    (fracts.variance_ratio, (PAIR,), "deterministic"),
    (fracts.rolling_memory, (X, 290), "step method"),
    (fracts.adf, (X,), "deterministic lags"),
    (fracts.kpss, (X,), "deterministic"),
    (fracts.ljung_box, (X,), "lags"),
    (fracts.equal_d, (PAIR,), "trend"),
    (fracts.cointegration_rank, (PAIR,), "trend"),
    (fracts.smallest_d, (PRICE,), "d_range level"),
    (fracts.arfima, (X,), "ar ma likelihood mean presample robust"),
    (fracts.arfima(X).ljung_box, (), "lags"),
    (fracts.fcvar, (PAIR,), "rank lags initial"),
    (fracts.fcvar(PAIR).white_noise, (), "lags"),
    (fracts.fcvar_rank, (PAIR,), "lags initial"),
    (fracts.fcvar_lags, (PAIR,), "lags initial"),
    (fracts.johansen, (PAIR,), "lags deterministic"),
    (fracts.high_low, (PRICE + np.exp(X / 4), PRICE), "lags deterministic forecast"),
    (fracts.fou.fit, (PRICE, 0.01), "level estimator rule confidence"),
    (lambda **given: fracts.fou.power(-5, hurst=0.7, **given), (), "level estimator"),
    (simulate.fgn, (9, 0.7, None, 1), "sigma"),
    (simulate.fbm, (9, 0.7, None, 1), "sigma type"),
    (simulate.arfima, (9, 0.3, None, 1), "mean sigma type"),
    (simulate.fou, (9, 0.7, None, 1), "span sigma level start"),
]


@pytest.mark.parametrize(("function", "arguments", "keywords"), CALLS)
def test_a_default_gives_what_none_does(function, arguments, keywords):
    left_to_the_library = function(*arguments, **dict.fromkeys(keywords.split()))
    assert np.all(function(*arguments) == left_to_the_library)


@pytest.mark.parametrize(
    ("function", "keyword"),
    [(fracts.memory, "method"), (fracts.arfima, "likelihood"), (fracts.kpss, "deterministic")],
)
def test_an_annotation_lists_the_choices_of_the_library(function, keyword):
    with pytest.raises(fracts.InputError) as caught:
        function(X, **{keyword: "?"})
    annotated = typing.get_args(inspect.signature(function).parameters[keyword].annotation)
    assert str(caught.value).endswith(", ".join(annotated))


@pytest.mark.parametrize(
    "options",
    [
        {"method": "lw", "taper": "cosine", "d_range": (-0.2, 0.9)},
        {"method": "gph", "trim": 2},
        {"method": "elw", "mean": "first"},
        {"method": "dfa", "kind": "path", "order": 2, "replications": 50, "seed": 1},
    ],
)
def test_a_window_has_the_options_of_one_fit(options):
    fit = fracts.memory(X[:290], **options)
    assert fracts.rolling_memory(X, 290, 100, **options)[0] == pytest.approx([fit.d, fit.se])


def test_diff_subtracts_the_mean_or_searches_as_it_is_told():
    assert fracts.diff(X, 0.3, demean=True) == pytest.approx(fracts.diff(X - X.mean(), 0.3))
    search = {"d_range": (0.7, 1), "level": 0.01, "max_lags": 2}
    found = fracts.smallest_d(PRICE, **search)
    assert np.all(
        fracts.diff(PRICE, "auto", **search) == fracts.diff(PRICE, found.d, mean=found.mean)
    )
    with pytest.raises(fracts.InputError, match="auto"):
        fracts.diff(X, 0.3, level=0.01)
