"""The fifteen samples of Dvořáková (2014): five stock indices in three periods."""

import csv
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from common import BUNDLED, Array

FILES = {
    "S&P 500": "sp500.csv",
    "FTSE 100": "ftse100.csv",
    "DAX": "dax.csv",
    "NIKKEI 225": "nikkei225.csv",
    "PX": "px.csv",
}
PERIODS = ["2003-2012", "2003-2007", "2008-2012"]


@dataclass(frozen=True)
class Sample:
    index: str
    period: str
    # Log prices, with the high and the low as columns: of the period, and of all ten years.
    prices: Array
    whole: Array

    @property
    def label(self) -> str:
        return f"{self.index} {self.period}"


def files(folder: Path) -> dict[str, Path]:
    """The file of each index that has one. The S&P 500 is bundled, as for `xtask reproduce`."""
    paths = {index: folder / file for index, file in FILES.items()}
    paths["S&P 500"] = BUNDLED / FILES["S&P 500"]
    return {index: path for index, path in paths.items() if path.exists()}


def samples(folder: Path) -> Iterator[Sample]:
    """Each file must hold 2003-2012, oldest first, with the columns date, high and low."""
    for index, path in files(folder).items():
        with path.open(encoding="utf-8") as lines:
            rows = list(csv.DictReader(lines))
        years = np.array([int(row["date"][:4]) for row in rows])
        whole = np.log([[float(row["high"]), float(row["low"])] for row in rows])
        for period in PERIODS:
            during = (years >= int(period[:4])) & (years <= int(period[5:]))
            yield Sample(index, period, whole[during], whole)
