"""Every option of the program can be reached from Python."""

import inspect
import re
import subprocess

import fracts
import numpy as np
import pytest
from fracts import ArfimaFit, FcvarFit, fou, simulate
from matplotlib import pyplot

TESTS = "adf kpss lo qu ljung-box order persistence variance-ratio equal-d".split()
# Each command's functions, whose keywords are its flags.
FUNCTIONS = {
    **{name: [getattr(fracts, name)] for name in ("diff", "acf", "mean", "multifractal", "dcca")},
    **{f"test {name}": [getattr(fracts, name.replace("-", "_"))] for name in TESTS},
    **{
        f"fou {name}": [getattr(fou, name)]
        for name in "cdf sf pdf quantile power moments fit".split()
    },
    **{
        f"simulate {name}": [getattr(simulate, name)] for name in "fgn fbm arfima fou fcvar".split()
    },
    "memory": [fracts.memory, fracts.rolling_memory],
    "fou ml": [fou.ml, fou.MlFit.forecast, fou.MlFit.backtest],
    "test rank": [fracts.cointegration_rank],
    "arfima": [fracts.arfima, ArfimaFit.forecast, ArfimaFit.backtest],
    "fcvar fit": [fracts.fcvar, FcvarFit.forecast, FcvarFit.bootstrap],
    "fcvar rank": [fracts.fcvar_rank],
    "fcvar lags": [fracts.fcvar_lags],
    "fcvar johansen": [fracts.johansen],
    "critical-values": [simulate.critical_values],
    "report": [fracts.report],
    "range": [fracts.high_low],
}
# A flag that adds an output is a method or an attribute of the result.
RESULTS = {"arfima": [ArfimaFit], "fcvar fit": [FcvarFit], "fou ml": [fou.MlFit]}
# The flags that have another name in Python: an object, and its keyword or attribute.
ELSEWHERE = {
    ("arfima", "fitted-values"): (ArfimaFit, "fittedvalues"),
    ("arfima", "regressor"): (fracts.arfima, "regressors"),
    ("arfima", "future"): (ArfimaFit.forecast, "regressors"),
    ("fcvar fit", "keep"): (FcvarFit.test, "unrestricted"),
    ("fcvar fit", "plot-forecast"): (fracts.Forecast, "plot"),
    ("fcvar fit", "plot-roots"): (FcvarFit.plot, "kind"),
    ("fcvar rank", "ranks"): (fracts.bootstrap_rank, "against"),
    ("memory", "plot-periodogram"): (fracts.MemoryFit.plot, "kind"),
    ("multifractal", "plot-fluctuations"): (fracts.MultifractalFit.plot, "kind"),
}
# These are about files, the terminal and the process.
NOT_OPTIONS = {"help", "json", "output", "quiet", "threads", "plot", "report"}


def commands(program, line=()):
    """Each command with its own flags, less those that choose and read the data."""
    text = subprocess.check_output([program, *line, "--help"], text=True)
    sections = dict(re.findall(r"^(\S[^\n]*):\n(.*?)(?=^\S|\Z)", text, re.MULTILINE | re.DOTALL))
    below = re.findall(r"^  ([a-z][a-z-]*)", sections.get("Commands", ""), re.MULTILINE)
    for name in set(below) - {"help", "completions", "describe"}:
        yield from commands(program, (*line, name))
    if not below:
        reading = sections.pop("Reading the file", "")
        options = "".join(text for name, text in sections.items() if "Example" not in name)
        flags = set(re.findall(r"^ {2,6}(?:-\w, )?--([a-z0-9-]+)", options, re.MULTILINE))
        yield " ".join(line), (flags | ({"missing"} if reading else set())) - NOT_OPTIONS


def names(thing):
    if inspect.isclass(thing):
        return set(dir(thing))
    keywords = set(inspect.signature(thing).parameters)
    return keywords | (set(fracts.FcvarOptions.__annotations__) if "options" in keywords else set())


def test_every_flag_is_a_keyword_or_a_part_of_the_result(program):
    flags, absent = dict(commands(program)), []
    assert flags.keys() == FUNCTIONS.keys()
    for command, own in flags.items():
        known = set().union(*map(names, FUNCTIONS[command] + RESULTS.get(command, [])))
        for flag in own:
            thing, name = ELSEWHERE.get((command, flag), (None, flag.replace("-", "_")))
            if name not in (known if thing is None else names(thing)):
                absent.append(f"{command} --{flag}")
    assert sorted(absent) == []
    assert all(flag in flags[command] for command, flag in ELSEWHERE)


def test_any_estimate_of_memory_draws_its_periodogram(nile):
    x = nile.to_numpy()
    powers = fracts.memory(x).plot(kind="periodogram").lines[0].get_ydata()
    pyplot.close("all")
    assert powers == pytest.approx(abs(np.fft.rfft(x)[1:]) ** 2 / (2 * np.pi * len(x)))


def test_every_flag_of_the_reader_is_a_keyword_of_read(program):
    text = subprocess.check_output([program, "describe", "--help"], text=True)
    section = text.split("Reading the file:")[1].split("\nOutput:")[0]
    flags = set(re.findall(r"^ {2,6}(?:-\w, )?--([a-z-]+)", section, re.MULTILINE))
    renamed = {"from": "start", "to": "end", "all-columns": "column"}
    keywords = {renamed.get(flag, flag.replace("-", "_")) for flag in flags}
    assert keywords == names(fracts.read) - {"path"}
