"""The results of tests on an FCVAR."""

from collections.abc import Iterable

from . import _native, parts
from ._results import Result


class LikelihoodRatio(parts.RestrictionTest, Result):
    """The chi-squared test of restrictions, and the `d`, `b` and `loglik` of its `alternative`."""


class WhiteNoise(Result):
    """The joint Q test of the residuals, and each series' Q and LM tests."""

    joint: parts.ChiSquared
    q: list[parts.ChiSquared]
    lm: list[parts.ChiSquared]


class Bootstrap(parts.BootstrapTest, Result):
    """A wild bootstrap of a likelihood ratio."""

    @staticmethod
    def join(parts: Iterable["Bootstrap"]) -> "Bootstrap":
        """The bootstrap whose ranges of replications were run as these parts, in any order."""
        ordered = sorted(parts, key=lambda part: part._inputs["replications"])
        if len({(part.statistic, part.seed) for part in ordered}) != 1:
            raise _native.InputError(
                "the parts must be of one test on the same data, with one seed"
            )
        firsts, ends = zip(*(part._inputs["replications"] for part in ordered), strict=True)
        if firsts[1:] != ends[:-1]:
            raise _native.InputError(
                "the parts' ranges of replications must neither overlap nor leave a gap"
            )
        draws, failures = (
            [draw for part in ordered for draw in part.draws],
            sum(part.failures for part in ordered),
        )
        whole = Bootstrap(
            _native.bootstrap_from_draws(ordered[0].statistic, draws, failures, ordered[0].seed),
            {"replications": (firsts[0], ends[-1])},
        )
        doubts = ordered[0].warnings
        whole._summary = "\nWarning: null model: ".join([whole.summary(), *doubts])
        whole._all().update(warnings=doubts, warning_codes=ordered[0].warning_codes)
        return whole
