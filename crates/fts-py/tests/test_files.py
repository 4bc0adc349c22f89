"""`read`, beside pandas' own readers; and work under a cap on memory."""

import datetime
import io
import subprocess
import sys

import fracts
import numpy as np
import pandas as pd
import polars as pl
import pytest

STACKED = "site,month,x\nnorth,2001-02,2\nnorth,2001-01,1\nsouth,2001-02,-99.9\nsouth,2001-01,3\n"


def test_the_bundled_files_are_those_of_pandas(root, nile, sp500):
    pd.testing.assert_frame_equal(
        fracts.read(root / "data/sp500.csv"), sp500, check_index_type=False
    )
    level = fracts.read(str(root / "data/nile_minima.csv"))["level"]
    assert level.index.year.tolist() == nile.index.tolist() and level.tolist() == nile.tolist()
    assert fracts.arfima(level).forecast(1).mean.index.year[0] == 1285
    logs = fracts.read(root / "data/sp500.csv", ["HIGH", 4], start=2008, end="2008-06", log=True)
    assert np.array_equal(logs, np.log(sp500.loc["2008":"2008-06", ["high", "low"]]))


def test_messages_name_keywords_that_work():
    with pytest.raises(fracts.InputError, match="where={'site': 'north'}.*by='site'"):
        fracts.read(io.StringIO(STACKED))
    assert fracts.read(io.StringIO(STACKED), where={"site": "north"})["x"].tolist() == [1, 2]
    with pytest.warns(fracts.ResultWarning, match="na=-99.9.*keep_codes=True") as caught:
        frame = fracts.read(io.StringIO(STACKED), by="site")
    assert caught[0].filename == __file__ and str(frame.index[0]) == "2001-01"
    np.testing.assert_equal(frame.to_numpy(), [[1, 3], [2, np.nan]])
    with pytest.raises(fracts.InputError, match="`layout`.*year-month"):
        fracts.read(io.StringIO(STACKED), layout="grid")
    with pytest.raises(FileNotFoundError, match="nowhere"):
        fracts.read("nowhere.csv")


@pytest.mark.parametrize("compression", ["zstd", "snappy", "gzip"])
@pytest.mark.parametrize("time", [pl.Date, pl.Datetime("ns"), pl.Datetime("ms", "UTC")])
def test_parquet_keeps_every_bit(compression, time, tmp_path):
    days = [datetime.date(1969, 12, day) for day in (31, 30, 29)]
    values = [0.1 + 0.2, None, -1e-300]
    frame = pl.DataFrame({"tag": ["a", "b", "c"], "7": values, "at": pl.Series(days).cast(time)})
    frame.write_parquet(tmp_path / "x", compression=compression)
    found = fracts.read(tmp_path / "x")
    np.testing.assert_equal(found["7"].to_numpy(), [-1e-300, np.nan, 0.1 + 0.2])
    assert found.index[0] == pd.Timestamp("1969-12-29")


@pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on addresses")
def test_under_a_cap_on_memory_the_interpreter_lives():
    code = """
import fracts, numpy as np, resource
x = np.random.default_rng(1).normal(size=4_000_037)
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + (150 << 20), -1))
for call in (
    lambda: fracts.simulate.fgn(20_000_000, 0.7),
    lambda: fracts.fou.fit(x, 1.0),
    lambda: fracts.memory(x),
    lambda: fracts.arfima(x),
):
    try:
        call()
    except (MemoryError, fracts.InputError) as error:
        print(isinstance(error, MemoryError) or "memory" in str(error))
print(fracts.arfima(x[:300]).n)
"""
    said = subprocess.check_output([sys.executable, "-W", "ignore", "-c", code], text=True)
    assert said.split() == ["True"] * 4 + ["300"]
