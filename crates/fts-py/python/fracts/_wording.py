"""The libraries' sentences in a Python user's terms: their dates, their columns, and keywords."""

import re
from typing import Any

from . import _times

_ROW = re.compile(r"row \d+ \(index (\d+)\)")
_COLUMN = re.compile(r"\bcolumn (\d+):")
_COMMAND = re.compile(r"`fts (?:test )?([a-z-]+(?: [a-z]+)?)`")
_FLAG = re.compile(
    r"(?<![\w-])--([a-z]+(?:-[a-z]+)*)"
    r"(?: (-?\d+(?:\.\d+)?|elw2|lpw|lwn|lwlfc|path|increments"
    r"|auto|level|restricted|bic|keep|asymptotic)\b)?"
)
_SWITCHES = ("small_sample", "allow_b_above_d", "noise")
_FUNCTIONS = {"rank": "cointegration_rank", "fou ml": "fou.ml"}


def label(x: Any, position: int) -> str | None:
    """The pandas label of a row, if `x` has labels other than its positions."""
    index = getattr(x, "index", None)
    if not hasattr(index, "dtype") or index is None or position >= len(index):
        return None
    text = str(index[position]).removesuffix(" 00:00:00")
    return None if text == str(position) else text


def labels_named(text: str, x: Any) -> list[tuple[int, str]]:
    """The position and the label of each row that `text` names."""
    labelled = [(row, label(x, row)) for row in map(int, _ROW.findall(text))]
    return [(row, name) for row, name in labelled if name is not None]


def _keyword(flag: re.Match[str]) -> str:
    name, value = flag[1].replace("-", "_"), flag[2]
    if name == "log":
        return "numpy.log"
    if value is None:
        return f"{name}=True" if name in _SWITCHES else f"`{name}`"
    return f"{name}={value}" if not value[0].isalpha() else f'{name}="{value}"'


def reword(text: str, x: Any) -> str:
    """`text` with the labels of `x` in place of positions, and keywords in place of flags."""
    x = _times.without_times(_times.in_order(x))
    names = list(getattr(x, "columns", ()))

    def row(found: re.Match[str]) -> str:
        name = label(x, int(found[1]))
        return found[0] if name is None else f"{name} (index {found[1]})"

    def column(found: re.Match[str]) -> str:
        position = int(found[1])
        return f"the column `{names[position]}`:" if position < len(names) else found[0]

    text = _COMMAND.sub(
        lambda found: f"fracts.{_FUNCTIONS.get(found[1], re.sub('[ -]', '_', found[1]))}", text
    )
    return _COLUMN.sub(column, _ROW.sub(row, _FLAG.sub(_keyword, text)))


def reword_warnings(fields: Any, x: Any) -> None:
    """Rewords every list of warnings within a result's fields, in place."""
    if isinstance(fields, dict):
        if "warnings" in fields:
            fields["warnings"] = [reword(message, x) for message in fields["warnings"]]
        fields = list(fields.values())
    if isinstance(fields, list):
        for part in fields:
            reword_warnings(part, x)
