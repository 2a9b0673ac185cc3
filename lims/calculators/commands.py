"""The calculators on the command line. They start without Django, and touch no data folder."""

import json
import os
import sys
from argparse import ArgumentParser
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from decimal import Decimal
from importlib import import_module
from pathlib import Path

from lims.calculators.answers import Answer, Cell, OtherFileError
from metrology.messages import InputError, lines
from tabular.cells import MOST_BYTES
from tabular.numbers import decimal_text
from tabular.times import ORDERS, AmbiguousDates
from tabular.workbooks import ChosenSheet, WhichSheet

# Each is the function of its own name in one of these modules.
CALCULATORS = {
    "read": ("readings", "Shows what the importer sees in a file."),
    "convert": ("curves", "Converts a column `celsius` to a signal, or a column `ohms` or `microvolts` to °C."),
    "fit": ("curves", "Fits coefficients to the columns `celsius` and `ohms`, weighted by `U` if there is one."),
    "humidity": ("moisture", "Converts `celsius` with `rh`, `dew_point` or `frost_point` to the others; `hPa`."),
    "budget": ("budgets", "Evaluates a budget: `name`, `value`, `distribution`, `size`; `k`, `dof`, `sensitivity`."),
    "score": ("scores", "Scores laboratories' results: `lab`, `value`; `U`, `k`, `point`, `date`."),
}
CONSENSUS_METHODS = ("weighted-mean", "largest-subset", "algorithm-a", "dersimonian-laird", "mandel-paule")


def calculator(name: str) -> Callable[..., Answer]:
    """Imported only when asked for, so that `read` starts without the numerical libraries."""
    function: Callable[..., Answer] = getattr(import_module(f"lims.calculators.{CALCULATORS[name][0]}"), name)
    return function


def _parser(name: str) -> ArgumentParser:
    parser = ArgumentParser(f"lims {name}", description=CALCULATORS[name][1], allow_abbrev=False)
    parser.add_argument("file", help="CSV, text, XLSX, XLS or ODS; - is standard input")
    parser.add_argument("--json", action="store_true", help="print JSON, with unrounded numbers")
    parser.add_argument("--sheet", metavar="NAME", help="default: the only visible sheet that holds a table")
    if name in ("read", "score"):
        parser.add_argument("--dates", choices=ORDERS, help="day, month or year first, if the file does not show it")
    if name == "convert":
        parser.add_argument(
            "--curve",
            required=True,
            help="iec60751, iec751-1983, cvd, its90:SUBRANGE, thermocouple:TYPE or steinhart-hart",
        )
        parser.add_argument("--junction", default="", metavar="CELSIUS", help="a thermocouple's; default: 0")
        parser.add_argument("--coefficients", default="", metavar="R0=100,A=…")
    if name == "fit":
        parser.add_argument(
            "--curve", required=True, help="cvd, its90:SUBRANGE (such as its90:TPW-Zn) or steinhart-hart"
        )
    if name == "humidity":
        parser.add_argument("--over", choices=["water", "ice"], default="", help="what RH refers to; default: water")
    if name == "budget":
        parser.add_argument("--model", default="", metavar="EXPR", help="default: the sum of sensitivity × value")
        parser.add_argument("--correlation", action="append", default=[], metavar="A,B,R")
        parser.add_argument("--coverage", choices=["auto", "k2", "t"], default="auto")
        parser.add_argument("--trials", type=_whole_number, metavar="N", help="check by Monte Carlo")
        parser.add_argument("--seed", type=int, default=1, metavar="N")
        parser.add_argument("--lower", default="", metavar="X", help="limit, for the probability of conformity")
        parser.add_argument("--upper", default="", metavar="X")
    if name == "score":
        source = parser.add_mutually_exclusive_group(required=True)
        source.add_argument("--reference", metavar="FILE", help="`value`, `U`; `k`, `point`, `date`")
        source.add_argument("--assigned", choices=CONSENSUS_METHODS, help="from the results themselves")
        parser.add_argument("--reference-sheet", metavar="NAME", help="as --sheet, for the reference")
        parser.add_argument("--sigma-pt", default="", metavar="X", help="the standard deviation for z")
    return parser


def _whole_number(text: str) -> int:
    return int(Decimal(decimal_text(text) or "NaN"))  # 1e6 is a fair way to ask for a million


def _joined(arguments: list[str]) -> Iterator[str]:
    """argparse would take `--lower -1e-3` or `--model -a+b` for two options."""
    rest = iter(arguments)
    for argument in rest:
        yield (
            f"{argument}={next(rest, '')}" if argument in ("--lower", "--upper", "--model", "--junction") else argument
        )


def _text(cell: Cell) -> str:
    if isinstance(cell, Decimal):
        return f"{cell:f}" if -7 < cell.adjusted() < 16 or not cell else f"{cell:e}"
    return "" if cell is None else str(cell)


def _lines(answer: Answer) -> Iterator[str]:
    table = [[_text(cell) for cell in row] for row in (answer.headings, *answer.rows)]
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    for row in table:
        yield "  ".join(text.rjust(width) for text, width in zip(row, widths, strict=True))
    if answer.facts:
        yield ""
        yield from (f"{_text(label)}: {_text(value)}" for label, value in answer.facts)


def _content(file: str, sheet: str | None) -> bytes:
    with nullcontext(sys.stdin.buffer) if file == "-" else Path(file).open("rb") as source:
        return ChosenSheet.of(source.read(MOST_BYTES + 1), sheet)


def _hint(error: InputError) -> str:
    cause = error.__cause__ or error
    if isinstance(cause, AmbiguousDates):
        return f" Say which with {' or '.join(f'--dates {order}' for order in cause.orders)}."
    flag = "--reference-sheet" if isinstance(error, OtherFileError) else "--sheet"
    return f" Say which with {flag} NAME." if isinstance(cause, WhichSheet) else ""


def run(name: str, arguments: list[str]) -> int:
    options = vars(_parser(name).parse_args(list(_joined(arguments))))
    file, as_json = options.pop("file"), options.pop("json")
    reference, sheet, its_sheet = options.get("reference"), options.pop("sheet"), options.pop("reference_sheet", None)
    try:
        options |= {} if reference is None else {"reference": _content(reference, its_sheet)}
        answer = calculator(name)(_content(file, sheet), **options)
    except OSError as error:
        print(f"{error.filename or file}: {error.strerror}", file=sys.stderr)
        return 2
    except InputError as error:
        print(f"{reference if isinstance(error, OtherFileError) else file}: {error}{_hint(error)}", file=sys.stderr)
        return 2
    warnings = lines(map(str, answer.warnings))
    try:
        print(json.dumps({**answer.data, "warnings": warnings}) if as_json else "\n".join(_lines(answer)), flush=True)
    except BrokenPipeError:  # piped into `head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    for warning in [] if as_json else warnings:
        print(f"Warning: {warning}", file=sys.stderr)
    return 0
