"""What a type checker knows of the results, and that it is true."""

import re
import subprocess
import sys
import types
import typing

import fracts
import numpy as np
from fracts import parts, simulate

PROGRAM = """
import fracts, numpy as np, polars as pl
x = np.zeros(9)
fit, study = fracts.arfima(x, ar=1), fracts.high_low(x, x)
a: float = fit.parameters[0].value + fit.ljung_box.p_value + fit.ljung_box(5).statistic
b: float = study.high.adf.trend.p_value + study.free_fit.maxima[0].b
c: fracts.Panel[fracts.MemoryFit] = fracts.memory(pl.DataFrame())
d: pl.Series = fracts.diff(pl.Series(), 0.4, mean=1.0)
e: float = fracts.kpss(pl.Series()).p_value + fracts.diff([1.0], 0.4).sum()
fit.loglike  # wrong
fit.parameters[0].sse  # wrong
study.rank_tests.ranks[0].pvalue  # wrong
fracts.fcvar(x).se.gama  # wrong
c["a"].dd  # wrong
fracts.memory(x, bandwith=9)  # wrong
fracts.diff(x, 0.4).index  # wrong
fracts.diff(x, 0.4, invert=True)  # wrong
"""


def test_mypy_catches_each_misspelling_and_nothing_else(tmp_path):
    (tmp_path / "program.py").write_text(PROGRAM)
    command = [sys.executable, "-m", "mypy", "--cache-dir", tmp_path / "cache", "program.py"]
    report = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    faulted = {int(line) for line in re.findall(r"program.py:(\d+): error", report)}
    wrong = {k for k, line in enumerate(PROGRAM.splitlines(), 1) if line.endswith("# wrong")}
    assert faulted == wrong, report


def holds(value, annotation, seen):
    origin, arguments = typing.get_origin(annotation), typing.get_args(annotation)
    if origin in (typing.Union, types.UnionType):
        return any(holds(value, one, seen) for one in arguments)
    if origin is list:
        # An empty list of records may be an empty array.
        is_list = isinstance(value, list) or isinstance(value, np.ndarray) and not value.size
        return is_list and all(holds(one, arguments[0], seen) for one in value)
    if origin is not None:
        return isinstance(value, np.ndarray)
    if isinstance(value, fracts.Record) and annotation is not fracts.Record:
        check(value, seen)
    return isinstance(value, annotation)


def check(record, seen):
    seen.add(type(record))
    annotations = type(record).__annotations__
    assert list(record.to_dict()) == list(annotations), type(record)
    for key in annotations.keys() - {"ljung_box"}:
        assert holds(record[key], annotations[key], seen), (type(record), key, record[key])


def test_every_nested_record_has_the_keys_and_types_of_its_class(nile, sp500):
    pair, fit, seen = simulate.fcvar(200, seed=1), fracts.arfima(nile, select="bic", ar=1), set()
    results = [
        fit,
        fit.backtest(10),
        fracts.arfima_orders(nile, 1, 0),
        fracts.smallest_d(nile),
        fracts.high_low(sp500["high"][:500], sp500["low"][:500]),
        fracts.fcvar_rank(pair, deterministic="unrestricted", bootstrap=3, seed=1),
        fracts.fcvar_lags(pair, 1),
        fracts.johansen(pair),
        fracts.report(pair),
        fracts.fou.ml(nile, noise=True),
        fracts.variance_ratio(pair, replications=99),
    ]
    for result in results:
        check(result, seen)
    assert {getattr(parts, name) for name in parts.__all__} <= seen
