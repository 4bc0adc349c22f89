"""Makes the independent values in `xtask/printed` again, by programs that share no code with fts.

Exits with status 1 if a stored value differs from the one that its program makes.
"""

import argparse
import csv
import os
import sys
from collections import Counter
from pathlib import Path

import fcvar
import functionals
import memory
import nile
import tanaka
import terminal
import unit_roots
from common import BUNDLED
from indices import FILES, files

PRINTED = Path(__file__).parents[1] / "printed"
# Each program, by its key in the `source` column, with its paper.
PROGRAMS = {
    "terminal.py": ("davidson-hashimzade", terminal.cells),
    "functionals.py": ("davidson-hashimzade", functionals.cells),
    "nile.py": ("davidson-hashimzade", nile.cells),
    "unit_roots.py": ("dvorakova", unit_roots.cells),
    "memory.py": ("dvorakova", memory.cells),
    "fcvar.py": ("dvorakova", fcvar.cells),
    "tanaka.py": ("tanaka", tanaka.cells),
}
# Values from another package, and the program that must agree with them but never overwrites them.
PEERS = {"r-fcvar": "fcvar.py"}
# A stored value must be much closer to its program's than fts has to be to the stored value.
SHARE_OF_TOLERANCE = 0.1

Line = dict[str, str]


def outcome(line: Line, value: float | None, data: Path) -> str:
    if value is None:
        absent = FILES.keys() - files(data).keys()
        return "lack data" if line["row"].startswith(tuple(absent)) else "differ"
    tolerance = float(line["independent_tolerance"] or line["tolerance"])
    gap = abs(value - float(line["independent"] or "nan"))
    return "agree" if gap <= SHARE_OF_TOLERANCE * tolerance else "differ"


def save(path: Path, lines: list[Line]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(lines[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(lines)


def remake(program: str, data: Path, write: bool) -> Counter[str]:
    """Runs one program, and counts the outcomes of the stored values that it answers for."""
    paper, cells = PROGRAMS[program]
    made = {(f"table-{n}", row, column): float(value) for n, row, column, value in cells(data)}
    counts: Counter[str] = Counter()
    for path in sorted((PRINTED / paper).glob("table-*.csv")):
        with path.open(encoding="utf-8", newline="") as file:
            lines = list(csv.DictReader(file))
        for line in lines:
            if PEERS.get(line["source"], line["source"]) != program:
                continue
            value = made.get((path.stem, line["row"], line["column"]))
            if write and value is not None and line["source"] == program:
                line["independent"] = f"{value:.12g}"
            result = outcome(line, value, data)
            counts[result] += 1
            if result == "differ":
                place = f"{paper}/{path.name}: {line['row']}, {line['column']}"
                print(f"{place}: stored {line['independent']}, made {value}", file=sys.stderr)
        if write:
            save(path, lines)
    return counts


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=PROGRAMS, help="run this program alone")
    parser.add_argument("--write", action="store_true", help="store the values that are made")
    parser.add_argument(
        "--data",
        type=Path,
        default=os.environ.get("FTS_DATA") or BUNDLED,
        help="the folder of stock indices that are not bundled [default: FTS_DATA]",
    )
    options = parser.parse_args()
    if not options.data.is_dir():
        parser.error(f"the data folder {options.data} does not exist")
    differing = 0
    for program in [options.only] if options.only else PROGRAMS:
        counts = remake(program, options.data, options.write)
        print(f"{program:<15}", ", ".join(f"{n} {result}" for result, n in counts.items()))
        differing += counts["differ"]
    return int(differing > 0)


if __name__ == "__main__":
    sys.exit(main())
