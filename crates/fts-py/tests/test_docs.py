"""Every example in the docstrings and the manual runs."""

import doctest
import importlib
import inspect
import pkgutil
import re
import subprocess
import sys

import fracts
import pytest

MODULES = [
    "fracts",
    *(
        f"fracts.{module.name}"
        for module in pkgutil.iter_modules(fracts.__path__)
        if module.name != "_native"
    ),
]


@pytest.mark.parametrize("name", MODULES)
def test_docstrings(name):
    module = importlib.import_module(name)
    assert doctest.testmod(module, extraglobs={"Stream": fracts.Stream}).failed == 0
    functions = [getattr(module, public) for public in getattr(module, "__all__", [])]
    assert all(">>>" in function.__doc__ for function in functions if inspect.isfunction(function))


@pytest.mark.parametrize(
    "page", ["README.md", "crates/fts-py/README.md", "docs/python.md", "docs/studies.md"]
)
def test_the_manual(root, page, tmp_path):
    text = (root / page).read_text(encoding="utf-8")
    blocks = re.findall(r"```python\n(.*?)```\n(?:```output\n(.*?)```)?", text, re.DOTALL)
    assert blocks
    for block, quoted in blocks:
        (tmp_path / "example.py").write_text(block, encoding="utf-8")
        command = [sys.executable, tmp_path / "example.py"]
        assert quoted in subprocess.check_output(command, cwd=root, text=True, timeout=300)
