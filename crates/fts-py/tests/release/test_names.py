"""Every public name, signature and attribute of a release is still there."""

import inspect
import typing
from inspect import Parameter

import fracts
import fracts.sklearn
import numpy as np
from fracts import simulate

MODULES = (fracts, fracts.fou, fracts.parts, fracts.simulate, fracts.sklearn)
PROTOCOLS = ("__init__", "__getitem__", "__eq__", "_repr_html_")


def choices(annotation):
    if typing.get_origin(annotation) is typing.Literal:
        return typing.get_args(annotation)
    return [choice for part in typing.get_args(annotation) for choice in choices(part)]


def signature_facts(name, function):
    parameters = inspect.signature(function).parameters.values()
    for position, parameter in enumerate(parameters):
        fact = f"{name}({parameter.name})"
        yield f"{fact} is {'variadic' if parameter.kind is Parameter.VAR_KEYWORD else 'a keyword'}"
        if parameter.kind is Parameter.POSITIONAL_OR_KEYWORD:
            yield f"{fact} is at position {position}"
        if parameter.default is not Parameter.empty:
            yield f"{fact} defaults to {parameter.default!r}"
        yield from (f"{fact} may be {choice!r}" for choice in choices(parameter.annotation))
    required = [one for one in parameters if one.default is Parameter.empty]
    yield f"{name} needs {[one.name for one in required if one.kind is not Parameter.VAR_KEYWORD]}"


def class_facts(name, cls):
    if typing.is_typeddict(cls):
        for key, annotation in cls.__annotations__.items():
            yield f"{name} has the key {key}"
            yield from (f"{name}[{key}] may be {choice!r}" for choice in choices(annotation))
        return
    ours = [base for base in cls.__mro__ if base.__module__.startswith("fracts")]
    named = [base for base in cls.__mro__[1:-1] if base in ours or base.__module__ == "builtins"]
    yield from (f"{name} is a {base.__name__}" for base in named)
    # Users make a transformer or a stream themselves, but never a result.
    if cls in (fracts.Stream, fracts.sklearn.FracDiff):
        yield from signature_facts(name, cls)
    for member in sorted({member for base in ours for member in vars(base)}):
        value = getattr(cls, member)
        if member in PROTOCOLS or not member.startswith(("_", "set_")):
            yield f"{name}.{member}"
            if callable(value) and not member.startswith("_"):
                yield from signature_facts(f"{name}.{member}", value)


def name_facts():
    yield f"fracts.__version__ is a {type(fracts.__version__).__name__}"
    for module in MODULES:
        for member in module.__all__:
            name, value = f"{module.__name__}.{member}", getattr(module, member)
            yield name
            if inspect.isclass(value):
                yield from class_facts(name, value)
            elif callable(value):
                yield from signature_facts(name, value)


def attribute_facts(path, value):
    """The type at each path into a result. None promises its attribute alone."""
    yield path
    if isinstance(value, np.ndarray):
        # An empty array says nothing of the shape of a full one.
        yield f"{path} is an array" + (f" of rank {value.ndim}" if value.size else "")
    elif isinstance(value, fracts.Record):
        yield from (f"{path} is a {cls.__name__}" for cls in (type(value), fracts.Record))
    elif value is not None:
        yield f"{path} is a {type(value).__name__}"
    if isinstance(value, (fracts.Record, fracts.Forecast)):
        for key in value.to_dict():
            yield from attribute_facts(f"{path}.{key}", getattr(value, key))
    elif isinstance(value, list) and ".warning" not in path:
        for item in value:
            yield from attribute_facts(f"{path}[]", item)


def draw_facts():
    """The package must hand a seed, and its own defaults, to the simulators as it did."""
    for name, arguments in {
        "fgn": (20, 0.7),
        "fbm": (20, 0.7),
        "arfima": (20, 0.3),
        "fou": (20, 0.7),
        "fcvar": (20,),
    }.items():
        for paths in (None, range(3, 5)):
            last = getattr(simulate, name)(*arguments, paths=paths, seed=1).flat[-1]
            yield f"simulate.{name}{arguments} with paths={paths} draws {last:.8f}"
    table = simulate.critical_values("cointegrating-t", 20, 0.3, d2=0.1, seed=1)
    yield f"simulate.critical_values draws {table.draws[-1]:.8f}"


def test_what_the_releases_named_is_still_there(record, recording, specimens):
    facts = [*name_facts(), *draw_facts()]
    for result in specimens.values():
        facts += attribute_facts(type(result).__name__, result)
    # The first release gave a nested record no class of its own.
    facts += attribute_facts("Record", specimens["standard errors"])
    path = record / "python.txt"
    promised = [line for line in path.read_text().splitlines() if not line.startswith("#")]
    assert sorted(set(promised) - set(facts)) == []
    if recording:
        with path.open("a") as file:
            file.writelines(f"{fact}\n" for fact in dict.fromkeys(facts) if fact not in promised)
    else:
        assert promised
