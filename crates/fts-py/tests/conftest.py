from pathlib import Path

import matplotlib
import numpy as np
import pandas as pd
import pytest

matplotlib.use("Agg")
ROOT = Path(__file__).parents[3]


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def program():
    path = ROOT / "target/debug/fts"
    if not path.exists():
        pytest.skip("the fts program is not built")
    return path


@pytest.fixture(scope="session")
def nile():
    return pd.read_csv(ROOT / "data/nile_minima.csv", index_col="year")["level"]


@pytest.fixture(scope="session")
def sp500():
    return pd.read_csv(ROOT / "data/sp500.csv", index_col="date", parse_dates=True)


@pytest.fixture(scope="session")
def pair(sp500):
    return np.log(sp500[["high", "low"]])
