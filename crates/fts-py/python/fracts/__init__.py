"""Long-memory time series, computed in Rust.

Series may be lists, NumPy arrays, or pandas or polars Series; several series are the columns of a
matrix or a DataFrame. Time runs down the rows. Bad input raises a subclass of ValueError, and a
result that deserves a second look comes with a ResultWarning.

>>> import fracts
>>> x = fracts.simulate.fgn(5000, hurst=0.8, seed=1)
>>> fit = fracts.memory(x)
>>> bool(fit.interval[0] < 0.3 < fit.interval[1])
True
"""

from . import _native, fou, parts, simulate
from ._arfima import ArfimaFit, OrderTable, arfima, arfima_orders
from ._differencing import SmallestD, coefficients, diff, smallest_d
from ._fcvar import (
    FcvarFit,
    FcvarOptions,
    Johansen,
    LagTable,
    RankTable,
    bootstrap_rank,
    fcvar,
    fcvar_lags,
    fcvar_rank,
    johansen,
)
from ._files import read
from ._fluctuations import DccaFit, MultifractalFit, dcca, multifractal
from ._forecast import Backtest, Forecast
from ._inference import Bootstrap, LikelihoodRatio, WhiteNoise
from ._memory import Autocorrelations, MemoryFit, acf, memory, rolling_memory
from ._native import ComputationError, FractsError, InputError, Stream
from ._panel import Panel
from ._range import RangeFit, high_low
from ._records import Record
from ._report import Report, report
from ._results import Result
from ._tests import (
    CointegrationRank,
    EqualD,
    MeanResult,
    OrderResult,
    PersistenceResult,
    TestResult,
    VarianceRatioTable,
    adf,
    cointegration_rank,
    equal_d,
    kpss,
    ljung_box,
    lo,
    mean,
    order,
    persistence,
    qu,
    variance_ratio,
)
from ._warnings import ResultWarning

__version__ = _native.VERSION
__all__ = [
    "ArfimaFit",
    "Backtest",
    "Autocorrelations",
    "Bootstrap",
    "CointegrationRank",
    "ComputationError",
    "DccaFit",
    "EqualD",
    "FcvarFit",
    "FcvarOptions",
    "Forecast",
    "FractsError",
    "InputError",
    "Johansen",
    "LagTable",
    "LikelihoodRatio",
    "MeanResult",
    "MemoryFit",
    "MultifractalFit",
    "OrderResult",
    "OrderTable",
    "Panel",
    "PersistenceResult",
    "RangeFit",
    "RankTable",
    "Record",
    "Report",
    "Result",
    "ResultWarning",
    "SmallestD",
    "Stream",
    "TestResult",
    "VarianceRatioTable",
    "WhiteNoise",
    "acf",
    "adf",
    "arfima",
    "arfima_orders",
    "bootstrap_rank",
    "coefficients",
    "cointegration_rank",
    "dcca",
    "diff",
    "equal_d",
    "fcvar",
    "fcvar_lags",
    "fcvar_rank",
    "fou",
    "high_low",
    "johansen",
    "kpss",
    "ljung_box",
    "lo",
    "mean",
    "memory",
    "multifractal",
    "order",
    "parts",
    "persistence",
    "qu",
    "read",
    "report",
    "rolling_memory",
    "simulate",
    "smallest_d",
    "variance_ratio",
]

# Pickles name a class by its module, and only this one is kept for good.
for _name in __all__:
    if isinstance(globals()[_name], type) and issubclass(
        globals()[_name], (Record, Forecast, Warning)
    ):
        globals()[_name].__module__ = __name__
