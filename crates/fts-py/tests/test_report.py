"""`report`, its page, and the calls that the page prints."""

import html
import json
import pickle
import re
import subprocess

import fracts
import numpy as np
import pandas as pd
import polars as pl
import pytest
from fracts import simulate

MONTHS = pd.period_range("1980-01", periods=400, freq="M")


def monthly():
    x = pd.Series(simulate.arfima(400, 0.3, seed=1) + np.arange(400) % 12, MONTHS, name="sales")
    x.iloc[77] = np.nan
    return x


def test_it_agrees_with_the_program(root, program, nile):
    command = [program, "report", root / "data/nile_minima.csv", "--json"]
    theirs = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    ours = fracts.report(nile).results[0]
    assert ours.conclusions == theirs["results"][0]["conclusions"]
    assert ours.d == pytest.approx(theirs["results"][0]["d"], abs=1e-9)


@pytest.mark.parametrize("kind", ["series", "frame", "array", "polars", "trend"])
def test_the_calls_on_the_page_give_its_numbers(kind, pair):
    data = {
        "series": monthly(),
        "frame": pair[-250:],
        "array": pair[-250:].to_numpy(),
        "polars": pl.DataFrame(
            {"date": pair.index[-250:].to_numpy(), **{k: pair[k][-250:].to_numpy() for k in pair}}
        ),
        "trend": simulate.arfima(400, 0.1, seed=1) + 0.1 * np.arange(400),
    }[kind]
    report, names, estimates = fracts.report(data), {"fracts": fracts, "data": data}, []
    for block in re.findall(r'"commands"><code>(.*?)</code>', report.to_html(), re.DOTALL):
        for line in html.unescape(block).splitlines():
            exec(line, names)
            if line.startswith("fracts.memory"):
                estimates.append(eval(line, names).d)
    for result in report.results:
        assert min(abs(d - result.d) for d in estimates) < 1e-9


def test_rows_are_named_by_their_labels_and_a_report_is_kept_whole(tmp_path):
    x = monthly()
    x["1990-05"] += 500
    report = fracts.report(x)
    assert report.results[0].season == 12 and report.warning_codes == ["dropped-rows"]
    assert "1990-05" in str(report) and "1990-05" in report.to_html(tmp_path / "page.html")
    again = pickle.loads(pickle.dumps(report))
    assert again.to_html() == (tmp_path / "page.html").read_text(encoding="utf-8")
    assert again.to_frame()["finding"].tolist() == ["long-memory"]


def test_absolute_returns_have_long_memory_and_a_bad_column_loses_no_other(sp500):
    frame = pd.DataFrame({"size": np.log(sp500["close"]).diff().abs(), "flat": 1.0})
    report = fracts.report(frame)
    assert [(it.finding, round(it.d, 1)) for it in report.results] == [("long-memory", 0.6)]
    assert "column-failed" in report.warning_codes and report.joint is None
    with pytest.raises(fracts.InputError, match="50"):
        fracts.report([1.0, 3.0, 2.0])


def test_a_column_of_times_is_the_time_and_no_series(root):
    nile = pd.read_csv(root / "data/nile_minima.csv")
    prices = pd.read_csv(root / "data/sp500.csv", usecols=["date", "close"])[-300:]
    dated = prices.assign(date=pd.to_datetime(prices["date"]))
    for frame in (nile, prices, dated):
        (result,) = fracts.report(frame[::-1].reset_index(drop=True)).results
        expected = fracts.report(frame.iloc[:, 1].to_numpy()).results[0]
        assert result.forecast == pytest.approx(expected.forecast)
    with pytest.raises(fracts.InputError, match="fracts.read"):
        fracts.report(prices.assign(date=dated["date"].dt.strftime("%d/%m/%Y")))
