import json
import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, TypedDict

import numpy as np

from . import _alignment, _data, _frames, _missing, _native, parts
from ._data import Array, Data, Seed
from ._estimates import FittedModel
from ._forecast import Forecast, shown_before
from ._inference import Bootstrap, LikelihoodRatio, WhiteNoise
from ._missing import Missing
from ._results import Result, axes, naming_columns
from ._work import stoppable

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from typing_extensions import Unpack

Deterministic: TypeAlias = Literal[
    "none", "restricted", "unrestricted", "level", "restricted+unrestricted", "level+unrestricted"
]
Count: TypeAlias = int | Literal["auto"]
OnOrders: TypeAlias = tuple[Data, float | Sequence[float]]


class FcvarOptions(TypedDict, total=False):
    """The keywords that every FCVAR function takes."""

    deterministic: Deterministic
    equal_db: bool
    fix_d: float
    fix_b: float
    restrict_db: OnOrders
    """Weights on d and b, and what their sum equals; or several rows of them and their values."""
    bound_db: OnOrders
    """The same, for sums that must be at least their values."""
    d_range: tuple[float, float]
    b_range: tuple[float, float]
    allow_b_above_d: bool
    selection: Literal["global", "largest-b"]
    beta: Data
    """Known cointegrating vectors, as columns."""
    restrict_beta: tuple[Data, Sequence[float]]
    """R and r of R vec(beta) = r, where each column of beta ends in its restricted constant."""
    restrict_alpha: Data
    """R of R vec(alpha) = 0."""
    zero_gamma: Sequence[tuple[int, int, int]]
    """The lag from 1, and the row and column from 0, of each zero."""


def _settings(x: Data, options: FcvarOptions, **others: Any) -> dict[str, Any]:
    if unknown := sorted(set(options) - set(FcvarOptions.__annotations__)):
        known = ", ".join(FcvarOptions.__annotations__)
        raise TypeError(f"unexpected keyword {unknown[0]!r}; the options are {known}")
    settings: dict[str, Any] = {key: value for key, value in options.items() if value is not None}
    settings.update(others)
    for name in {"restrict_db", "bound_db"} & set(settings):
        weights, values = (np.asarray(_data.floats(part, name)) for part in settings[name])
        weights, values = np.atleast_2d(weights), np.ravel(values)
        if weights.shape != (len(values), 2):
            raise _native.InputError(f"`{name}` must have two weights, for d and b, for each value")
        settings[name] = list(zip(weights.tolist(), values.tolist(), strict=True))
    if "beta" in settings:
        beta = _alignment.rows_like(settings["beta"], _alignment.column_names(x))
        settings["beta"] = _data.matrix(beta, "beta").copy()
    if "restrict_alpha" in settings:
        settings["restrict_alpha"] = np.array(
            _data.floats(settings["restrict_alpha"], "restrict_alpha"), ndmin=2
        )
    if "restrict_beta" in settings:
        weights, values = settings["restrict_beta"]
        settings["restrict_beta"] = (
            np.array(_data.floats(weights, "restrict_beta"), ndmin=2),
            np.ravel(values).tolist(),
        )
    return settings


class FcvarFit(parts.FcvarEstimates, FittedModel):
    """A fitted FCVAR. `se` has the shape of the estimates, with NaN where one is fixed."""

    def _sample(self) -> dict[str, Array]:
        return {"x": _native.fcvar_data(self._native(), sys.maxsize)}

    def _stored_model(self) -> dict[str, Any]:
        return {"root": _native.fcvar_covariance_root(self._native())}

    def _restore(self, model: dict[str, Any]) -> _native.Outcome:
        x, options = self._inputs["x"], self._inputs["options"]
        return _native.fcvar_restore(x, options, json.dumps(self._all()), model["root"])

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(state)
        # Format 1 has the deterministic terms only if they were given, and its default was none.
        self._inputs = self._inputs | {
            "options": {"deterministic": "none"} | self._inputs["options"]
        }

    def _refit(self) -> _native.Outcome:
        return stoppable(_native.fcvar_fit, is_slow=True)(
            self._inputs["x"], self._inputs["options"]
        )

    @property
    def residuals(self) -> Data:
        """The residuals of the rows after the initial ones."""
        return self._by_row(stoppable(_native.fcvar_residuals)(self._native()))

    def _by_row(self, values: Array) -> Data:
        return _data.labelled(values, self._inputs["like"])

    def _predictions(self) -> tuple[Array, Array]:
        errors = stoppable(_native.fcvar_residuals)(self._native())
        return _native.fcvar_data(self._native(), len(errors)) - errors, errors

    def _covariance(self) -> Array:
        return _native.fcvar_covariance(self._native())

    def _estimates(self) -> list[tuple[str, float, float | None]]:
        series = self._series() or range(1, len(self.omega) + 1)
        relations, lags = range(1, self.rank + 1), range(1, self.lags + 1)
        names = {
            "alpha": [f"alpha[{row},{k}]" for row in series for k in relations],
            "beta": [f"beta[{row},{k}]" for row in series for k in relations],
            "gamma": [f"gamma{k}[{row},{to}]" for k in lags for row in series for to in series],
            "rho": [f"rho[{k}]" for k in relations],
            "xi": [f"xi[{row}]" for row in series],
            "mu": [f"mu[{row}]" for row in series],
        }
        rows = [(key, self[key], self.se[key]) for key in ("d", "b")]
        for key, entries in names.items():
            if self[key] is not None:
                rows += zip(entries, self[key].ravel(), self.se[key].ravel(), strict=True)
        return rows

    def forecast(
        self, horizon: int = 1, *, confidence: float = 0.95, index: Data = None
    ) -> Forecast:
        """Forecasts of every series. `index` labels the steps ahead, as trading days need."""
        native = stoppable(_native.fcvar_forecast)(
            self._native(), {"horizon": horizon, "confidence": confidence}
        )
        recent = _native.fcvar_data(self._native(), shown_before(horizon))
        return Forecast(native, confidence, recent, self._inputs["like"], index)

    def impulse_responses(self, horizon: int, *, orthogonal: bool = True) -> Array:
        """At [h, i, j], the response of series i after h periods to a shock to series j."""
        return stoppable(_native.fcvar_impulse_responses)(
            self._native(), {"horizon": horizon, "orthogonal": orthogonal}
        )

    def white_noise(self, lags: int = 12) -> WhiteNoise:
        """Tests the residuals for autocorrelation."""
        return WhiteNoise(stoppable(_native.fcvar_white_noise)(self._native(), {"lags": lags}))

    def test(self, unrestricted: "FcvarFit") -> LikelihoodRatio:
        """Tests this fit's restrictions against a fit without them."""
        return LikelihoodRatio(
            stoppable(_native.fcvar_compare, is_slow=True)(
                self._native(), unrestricted._native(), {}
            )
        )

    def bootstrap(
        self, unrestricted: "FcvarFit", replications: int | range = 999, *, seed: Seed | None = None
    ) -> Bootstrap:
        """`test` by wild bootstrap. A range is a part, for `Bootstrap.join`."""
        options = _data.monte_carlo(replications, seed)
        return Bootstrap(
            stoppable(_native.fcvar_compare, is_slow=True)(
                self._native(), unrestricted._native(), options
            ),
            options,
        )

    def simulate(self, n: int, *, seed: Seed | None = None, onward: bool = False) -> Array:
        """Draws from the fitted model, with no past, or `onward` from the data."""
        options = {"n": n, "onward": onward, **_data.monte_carlo(1, seed)}
        return stoppable(_native.fcvar_simulate)(self._native(), options)

    def surface(self) -> Array:
        """Rows of d, b and the log-likelihood, on the grid of the search."""
        x = self._inputs["x"] if "x" in self._inputs else self._sample()["x"]
        points = stoppable(_native.fcvar_surface, is_slow=True)(x, self._inputs["options"])
        return np.array([list(point.values()) for point in points])

    def plot(
        self, kind: Literal["surface", "roots"] = "surface", ax: "Axes | None" = None
    ) -> "Axes":
        """Draws the likelihood in (d, b) with its peaks, or the roots and the unstable region."""
        if kind not in ("surface", "roots"):
            raise _native.InputError(f"`kind` is {kind!r}, but must be surface or roots")
        ax = axes(ax)
        if kind == "roots":
            ax.fill(
                *zip(*_native.fcvar_root_boundary(self._native()), strict=True),
                alpha=0.2,
                label="only unit roots may lie here",
            )
            ax.plot(*self.roots.T, "o", label="roots")
            ax.set(
                xlabel="real part", ylabel="imaginary part", aspect="equal", adjustable="datalim"
            )
        else:
            d, b, loglik = self.surface().T
            shades = ax.scatter(d, b, c=np.log1p(loglik.max() - loglik), cmap="Blues_r", marker="s")
            ax.figure.colorbar(shades, ax=ax, label="ln(1 + shortfall of the log-likelihood)")
            ax.plot(
                [peak.d for peak in self.maxima],
                [peak.b for peak in self.maxima],
                "o",
                color="C1",
                label="peaks",
            )
            ax.set(xlabel="d", ylabel="b")
        ax.legend()
        return ax


def fcvar(
    x: Data,
    rank: Count = 1,
    lags: Count = 1,
    initial: int | None = None,
    *,
    missing: Missing = "error",
    **options: "Unpack[FcvarOptions]",
) -> FcvarFit:
    """Fits the fractionally cointegrated VAR to the columns of `x`, by a global search over (d, b).

    `rank` and `lags` may be "auto". The first `initial` rows enter the filters but not the
    likelihood. With neither that nor `deterministic`, series that start far from zero get a level
    parameter, and others no deterministic terms. `chosen` lists each such choice. By default
    d >= b. See FcvarOptions for restrictions.

    >>> from fracts import simulate
    >>> x = simulate.fcvar(5000, d=1.0, b=0.6, seed=1)
    >>> fit = fcvar(x, rank=1, lags=0)
    >>> round(fit.b, 1), fit.stable
    (0.6, True)
    >>> fcvar(x, rank=1, lags=0, beta=[1, -1]).test(fit).df
    1
    """
    x = _missing.mended(x, missing)
    settings = _settings(x, options, rank=rank, lags=lags, initial=initial)
    inputs = {"options": settings, "like": _data.labels(x)}
    with naming_columns(x):
        fit = FcvarFit(
            stoppable(_native.fcvar_fit, is_slow=True)(_data.matrix(x), settings), inputs, x
        )
    # A stored fit does not choose again.
    settings |= {"rank": fit.rank, "lags": fit.lags, "deterministic": fit.deterministic}
    return fit


class RankTable(parts.RankTests, Result):
    """The test of each rank, and the `rank` chosen at 5%; None if a p-value is absent."""

    _ENTRIES = "ranks"


def fcvar_rank(
    x: Data,
    lags: Count = 1,
    initial: int | None = None,
    *,
    bootstrap: int | None = None,
    seed: Seed | None = None,
    missing: Missing = "error",
    **options: "Unpack[FcvarOptions]",
) -> RankTable:
    """Tests each cointegration rank against full rank.

    With so many `bootstrap` samples, their p-values fill in where no table has the law.

    >>> from fracts import simulate
    >>> fcvar_rank(simulate.fcvar(1000, seed=1), lags=0, equal_db=True).rank
    1
    """
    x = _missing.mended(x, missing)
    if bootstrap is None and seed is not None:
        raise _native.InputError("`seed` is for a bootstrap; give `bootstrap`, such as 199")
    study = {} if bootstrap is None else _data.monte_carlo(bootstrap, seed)
    settings = _settings(x, options, lags=lags, initial=initial, **study)
    with naming_columns(x):
        return RankTable(
            stoppable(_native.fcvar_table, is_slow=True)("rank", _data.matrix(x), settings)
        )


class LagTable(Result):
    """The fit with each number of lags."""

    _ENTRIES = "lags"
    lags: list[parts.LagRow]
    by_aic: int
    by_bic: int
    chosen: list[parts.Chosen]
    warnings: list[str]
    warning_codes: list[str]


def fcvar_lags(
    x: Data,
    lags: int = 3,
    initial: int | None = None,
    *,
    rank: int | None = None,
    missing: Missing = "error",
    **options: "Unpack[FcvarOptions]",
) -> LagTable:
    """Compares the numbers of lags up to `lags`, at full rank unless one is given.

    >>> from fracts import simulate
    >>> fcvar_lags(simulate.fcvar(1000, seed=1), 2, equal_db=True).by_bic
    0
    """
    x = _missing.mended(x, missing)
    values = _data.matrix(x)
    settings = _settings(
        x, options, lags=lags, initial=initial, rank=values.shape[1] if rank is None else rank
    )
    with naming_columns(x):
        return LagTable(stoppable(_native.fcvar_table, is_slow=True)("lags", values, settings))


def bootstrap_rank(
    x: Data,
    rank: int,
    lags: Count = 1,
    initial: int | None = None,
    *,
    against: int | None = None,
    replications: int | range = 999,
    seed: Seed | None = None,
    missing: Missing = "error",
    **options: "Unpack[FcvarOptions]",
) -> Bootstrap:
    """Tests one rank `against` a higher one, or full rank, by wild bootstrap.

    A range of replications is a part, for `Bootstrap.join`.

    >>> from fracts import simulate
    >>> x = simulate.fcvar(300, seed=1)
    >>> bootstrap_rank(x, 0, lags=0, equal_db=True, replications=19, seed=1).p_value
    0.05
    """
    x = _missing.mended(x, missing)
    study = _data.monte_carlo(replications, seed)
    settings = _settings(
        x, options, rank=rank, lags=lags, initial=initial, against=against, **study
    )
    with naming_columns(x):
        return Bootstrap(
            stoppable(_native.fcvar_bootstrap_rank, is_slow=True)(_data.matrix(x), settings), study
        )


class Johansen(Result):
    """The trace and maximum-eigenvalue tests of each rank from 0, and the `rank` at 5%.

    `beta` and `alpha` have a column for each eigenvalue. The first row of `beta` is 1, and any
    restricted constant or trend has the last.
    """

    eigenvalues: Array
    trace: list[parts.JohansenTest]
    max_eigenvalue: list[parts.JohansenTest]
    rank: int | None
    beta: Array
    alpha: Array
    n: int
    lags: int
    deterministic: str
    season: int | None
    small_sample: bool
    chosen: list[parts.Chosen]
    warnings: list[str]
    warning_codes: list[str]

    def to_frame(self, key: str | None = None) -> Data:
        """Both tests of each rank, or the part called `key`."""
        if key is not None:
            return super().to_frame(key)
        tests = {name: self[name] for name in ("trace", "max_eigenvalue")}
        rows = [
            {"rank": rank, "eigenvalue": value} | {k: v[rank].to_dict() for k, v in tests.items()}
            for rank, value in enumerate(self.eigenvalues)
        ]
        return _frames.of_rows(rows)


def johansen(
    x: Data,
    lags: int = 1,
    *,
    deterministic: Literal[
        "none", "restricted", "unrestricted", "restricted-trend", "auto"
    ] = "none",
    season: int | None = None,
    small_sample: bool = False,
    missing: Missing = "error",
) -> Johansen:
    """Johansen's rank tests in the ordinary cointegrated VAR, with `lags` lagged differences.

    Most data need a constant, which "auto" chooses. `season` adds centred dummies, and
    `small_sample` scales the statistics down for few rows and many series.

    >>> from fracts import simulate
    >>> johansen(simulate.fcvar(500, seed=1) + 100, deterministic="auto").rank
    1
    """
    x = _missing.mended(x, missing, season=season is not None)
    options = {
        "lags": lags,
        "deterministic": deterministic,
        "season": season,
        "small_sample": small_sample,
    }
    with naming_columns(x):
        return Johansen(stoppable(_native.johansen)(_data.matrix(x), options), data=x)
