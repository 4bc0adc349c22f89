"""What a release pickled opens whole, and its methods give what they gave then."""

import copy
import pickle
import subprocess
import warnings

import fracts
import fracts.sklearn
import numpy as np
import pytest
from matplotlib import pyplot


def stored(result):
    """What a result holds, which must come back exactly."""
    if isinstance(result, fracts.sklearn.FracDiff):
        return {"parameters": result.get_params(), "d": result.d_.tolist()}
    if isinstance(result, fracts.Stream):
        return {"position": result.position, "remaining": result.remaining}
    if isinstance(result, fracts.Panel):
        results = {name: stored(result[name]) for name in result if name not in result.errors}
        return {"results": results, "errors": result.errors}
    summary = result.summary() if isinstance(result, fracts.Result) else None
    return {"fields": result.to_dict(), "summary": summary}


def computed(result):
    """What its methods give. A fit of format 1 searches again, under its stored settings."""
    values = {}
    if isinstance(result, fracts.ArfimaFit):
        future = [[240.0], [241.0]] if result.coefficients.size else None
        values = result.forecast(2, regressors=future).to_dict()
        values |= {"residuals": result.residuals, "test": result.ljung_box().statistic}
    elif isinstance(result, fracts.FcvarFit):
        values = result.forecast(2).to_dict()
        values |= {"residuals": result.residuals, "responses": result.impulse_responses(2)}
        values |= {"path": result.simulate(3, seed=1), "surface": result.surface()}
    elif isinstance(result, fracts.fou.MlFit):
        values = result.update(1100.0).forecast(2).to_dict() | {"residuals": result.residuals}
    elif isinstance(result, fracts.MemoryFit):
        axes = result.plot()
        values = {"line": axes.lines[0].get_xydata()}
        values["band"] = [band.get_paths()[0].vertices for band in axes.collections]
    elif isinstance(result, fracts.Bootstrap):
        values = {"joined": fracts.Bootstrap.join([result]).p_value}
    elif isinstance(result, fracts.simulate.CriticalValues):
        values = {"draws": result.draws}
    elif isinstance(result, fracts.sklearn.FracDiff):
        values = {"next": result.transform([[7.0, 7.0], [7.1, 7.0]])}
    elif isinstance(result, fracts.Stream):
        values = {"next": copy.copy(result).extend(np.full(300, 1100.0))}
    elif hasattr(result, "plot"):
        values = {"drawn": result.plot().has_data()}
    pyplot.close("all")
    arrays = {name: np.ravel(value).astype(float) for name, value in values.items()}
    return {
        name: array[:: 1 + len(array) // 16].tolist()
        for name, array in arrays.items()
        if array.size
    }


def check(name, data, held, gave):
    with warnings.catch_warnings():
        # A fit warns when its new search ends somewhere else.
        warnings.simplefilter("error", fracts.ResultWarning)
        result = pickle.loads(data)
        for twin in result, pickle.loads(pickle.dumps(result)):
            holds = stored(twin)
            if "parameters" in held:
                # A transformer may gain parameters, whose defaults `computed` shows to be harmless.
                holds["parameters"] = {key: holds["parameters"][key] for key in held["parameters"]}
            assert holds == held, name
            gives = computed(twin)
            for key, values in gave.items():
                # A search stops within a tolerance, which another processor meets elsewhere.
                spread = max(np.ptp(values), 1e-2 * np.abs(values).min())
                assert gives[key] == pytest.approx(values, rel=0, abs=1e-4 * spread), (name, key)


def test_the_pickles_of_every_release_open_whole(root, record, recording, specimens):
    if recording:
        commit = subprocess.check_output(["git", "rev-parse", "--short=7", "HEAD"], cwd=root)
        entries = [
            (name, pickle.dumps(one, 4), stored(one), computed(one))
            for name, one in specimens.items()
        ]
        path = record / f"{commit.decode().strip()}.pickle"
        if not path.exists():
            path.write_bytes(pickle.dumps(entries, 4))
    files = sorted(record.glob("*.pickle"))
    assert files
    for file in files:
        for entry in pickle.loads(file.read_bytes()):
            check(*entry)


def test_there_is_a_specimen_of_every_result_class(specimens):
    public = [
        getattr(module, name)
        for module in (fracts, fracts.fou, fracts.simulate)
        for name in module.__all__
    ]
    classes = {
        one
        for one in public
        if isinstance(one, type) and issubclass(one, (fracts.Record, fracts.Forecast))
    }
    assert classes - {type(result) for result in specimens.values()} == {fracts.Result}
