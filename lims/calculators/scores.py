"""`score`: laboratories' results against a reference or their consensus."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from lims.calculators.answers import Answer, Cell, OtherFileError
from metrology.messages import InputError, Message
from metrology.messages import message as _
from metrology.proficiency.hints import coverage_hints
from metrology.proficiency.results import Measured, Method, Score, Scores
from metrology.proficiency.scoring import as_printed, evaluate
from metrology.rounding import round_like, round_significant, round_uncertainty
from tabular.measured import MeasuredTable, read_measured
from tabular.numbers import decimal_text, parse_number


def _point(name: str) -> float | str | None:
    return float(name) if decimal_text(name) else name or None


def _data(row: Score) -> dict[str, object]:
    names = ("assigned", "assigned_U", "En", "zeta", "z", "z_prime", "satisfactory")
    found = {"lab": row.result.lab, "point": _point(row.result.point)} | {name: getattr(row, name) for name in names}
    return found | {"U_for_En": row.U or None}


def _cells(row: Score) -> list[Cell]:
    U, point = round_uncertainty(row.assigned_U), row.result.point
    return [
        row.result.lab,
        Decimal(point) if decimal_text(point) else point,
        row.result.value,
        row.result.U,
        row.printed_U_at_k2,
        round_like(row.assigned, U) if U else round_significant(row.assigned, 7),
        U,
        *(None if one is None else as_printed(one) for one in (row.En, row.zeta, row.z, row.z_prime)),
        {True: _("Satisfactory"), False: _("Unsatisfactory"), None: None}[row.satisfactory],
    ]


def _facts(scores: Scores, method: Method) -> Iterator[tuple[Cell, Cell]]:
    yield _("Results"), Decimal(len(scores.rows))
    yield _("Unsatisfactory"), Decimal(sum(row.satisfactory is False for row in scores.rows))
    for own in scores.summaries if method is not Method.INTERPOLATED else ():
        test = own.consistency
        figures = {"s*": own.robust_sd} if method is Method.ALGORITHM_A else {"τ": own.tau}
        figures |= {"χ²": test.chi2, "p": test.p} if test and method is not Method.ALGORITHM_A else {}
        for name, value in figures.items():
            if value is not None:
                yield f"{name} ({own.point})" if own.point else name, round_significant(value, 3)


def _coverage(scores: Scores, references: list[Measured]) -> Iterator[Message]:
    for hint in coverage_hints(scores.rows):
        yield _("%(lab)s: %(hint)s", lab=hint.lab, hint=hint.text)
    for k in sorted({one.k for one in references if one.U_at_k2}):
        yield _("The reference's U, given with k = %(k)s, is brought to k = 2.", k=k)


def _references(content: bytes, given: MeasuredTable, dates: str | None) -> tuple[list[Measured], list[Message]]:
    try:
        table = read_measured(content, dates=dates)
    except InputError as error:
        raise OtherFileError(_("The reference:"), *error.messages) from error
    results, found, warnings = given.results, table.results, table.warnings
    if table.unit != given.unit and ((table.unit and given.unit) or "mK" in (table.unit, given.unit)):
        raise InputError(_("The results and the reference values must be headed with the same unit."))
    if table.quantity and given.quantity and table.quantity != given.quantity:
        raise InputError(_("One table has errors and the other corrections, which have opposite signs."))
    points, own_points = ({one.point for one in group} for group in (results, found))
    if len(points) == len(own_points) == 1 and "" in points | own_points:  # one point, named in only one file
        found = [replace(one, point=results[0].point) for one in found]
    elif "" in points | own_points:
        raise InputError(_("With several points, both tables need a column “point”."))
    return found, [part for warning in warnings for part in (_("The reference:"), warning)]


def score(
    content: bytes,
    reference: bytes | None = None,
    assigned: str | None = None,
    sigma_pt: str = "",
    dates: str | None = None,
) -> Answer:
    if (reference is None) == (not assigned):
        raise InputError(_("Give either reference values or a method that assigns them."))
    sigma = float(parse_number(sigma_pt)) if sigma_pt else None
    if sigma is not None and not 1e-30 <= sigma <= 1e30:
        raise InputError(_("σ_pt must be greater than zero."))
    given = read_measured(content, by_lab=True, needs_U=False, dates=dates or None)
    references, more = ([], []) if reference is None else _references(reference, given, dates or None)
    method = Method(assigned or Method.INTERPOLATED)
    scores = evaluate(given.results, method, references, sigma)
    headings: list[Cell] = [
        _("Laboratory"),
        _("Point"),
        _("Value"),
        "U",
        _("U at k = 2"),
        _("Assigned value"),
        _("Its U"),
    ]
    headings += ["En", "ζ", "z", "z′", _("Performance")]
    rows = list(map(_cells, scores.rows))
    used = [at for at in range(len(headings)) if any(row[at] not in (None, "") for row in rows)]
    return Answer(
        {"rows": list(map(_data, scores.rows))},
        [headings[at] for at in used],
        [[row[at] for at in used] for row in rows],
        list(_facts(scores, method)),
        [*given.warnings, *more, *_coverage(scores, references), *scores.warnings],
    )
