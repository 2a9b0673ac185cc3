"""Assigned values and scores (ISO 13528, clauses 7 and 9)."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import pairwise

from metrology.messages import InputError, Message
from metrology.messages import message as _
from metrology.proficiency import consensus
from metrology.proficiency.results import FROM_REFERENCE, Measured, Method, Score, Scores, Summary
from metrology.rounding import round_to_place


@dataclass(frozen=True)
class Assigned:
    value: float
    U: float
    u: float
    covariance: float = 0.0  # with the result that is scored


class _TooFew(InputError):
    pass


def as_printed(score: float) -> Decimal:
    """A score is judged on these two decimals, so that a reader reaches the same verdict."""
    return round_to_place(score, -2)


def score(result: Measured, assigned: Assigned, sigma_pt: float | None = None, brings_to_k2: bool = True) -> Score:
    """En takes U as reported if it is for about 95 %, and else at k = 2. Without a U, the verdict is that of z."""
    difference, U = float(result.value) - assigned.value, result.U_at_k2 if brings_to_k2 else None

    def over(variance: float) -> float | None:
        return difference / math.sqrt(variance) if variance > 0 else None

    En = zeta = z = z_prime = None
    if result.U:
        En = over(float(U or result.U) ** 2 + assigned.U**2 - 8 * assigned.covariance)
        zeta = over(result.u**2 + assigned.u**2 - 2 * assigned.covariance)
    if sigma_pt:
        z, z_prime = difference / sigma_pt, over(sigma_pt**2 + assigned.u**2)
    judged, limit = (z, 2) if En is None else (En, 1)
    satisfactory = None if judged is None else abs(as_printed(judged)) <= limit
    needs_z_prime = bool(sigma_pt and assigned.u > 0.3 * sigma_pt)
    return Score(result, assigned.value, assigned.U, difference, En, zeta, z, z_prime, needs_z_prime, satisfactory, U)


def _between(before: Measured, after: Measured, share: float) -> Assigned:
    """The two measurements share their errors, so their uncertainty is not reduced."""
    change = float(after.value - before.value)
    u = math.hypot(max(before.u, after.u), change / (2 * math.sqrt(3)))
    return Assigned(float(before.value) + share * change, 2 * u, u)


def _from_reference(result: Measured, references: Sequence[Measured], method: Method, brings_to_k2: bool) -> Assigned:
    if len(references) == 1:
        (only,) = references
        return Assigned(float(only.value), float((brings_to_k2 and only.U_at_k2) or only.U or 0), only.u)
    if result.day is None:
        raise InputError(_("The reference has several dates, so the result of %(lab)s needs one.", lab=result.lab))
    found = []
    for before, after in pairwise(references):
        assert before.day and after.day
        if before.day <= result.day <= after.day:
            share = (result.day - before.day) / (after.day - before.day)
            found.append(_between(before, after, 0.5 if method is Method.LOOP_MEAN else share))
    if not found:
        raise InputError(
            _(
                "The result of %(lab)s on %(day)s does not lie between two reference measurements.",
                lab=result.lab,
                day=result.day.isoformat(),
            )
        )
    return max(found, key=lambda assigned: assigned.U)  # two, on the very day of a reference measurement


def _in_order(references: Sequence[Measured]) -> list[Measured]:
    days = {one.day for one in references}
    if not references:
        raise InputError(_("There is no reference value."))
    if len(references) > 1 and (None in days or len(days) < len(references)):
        raise InputError(_("Several reference values need a different date each."))
    return sorted(references, key=lambda one: one.day.toordinal() if one.day else 0)


def _figures(results: Sequence[Measured]) -> tuple[list[float], list[float]]:
    return [float(one.value) for one in results], [one.u for one in results]


def _subsets(counted: Sequence[Measured], method: Method) -> list[tuple[int, ...]]:
    may_search = len(counted) <= consensus.MOST_IN_A_SEARCH
    subsets = consensus.largest_consistent_subsets(*_figures(counted)) if may_search else []
    if method is Method.LARGEST_SUBSET and not subsets:
        raise InputError(
            _("No two results are consistent.")
            if may_search
            else _("A consistent subset can be sought among %(most)s results at most.", most=consensus.MOST_IN_A_SEARCH)
        )
    return subsets


def _by_consensus(
    results: Sequence[Measured], method: Method, sigma_pt: float | None, brings_to_k2: bool
) -> tuple[list[Score], Summary]:
    counted = [one for one in results if not one.is_excluded]
    if len(counted) < (fewest := 3 if method is Method.ALGORITHM_A else 2):
        raise _TooFew(_("Not scored: this method needs at least %(count)s results.", count=fewest))
    if method is not Method.ALGORITHM_A and (lacking := [one.lab for one in counted if not one.U]):
        raise InputError(_("This method needs every U, and %(lab)s gives none.", lab=lacking[0]))
    left_out, tau = [], None
    if method is Method.ALGORITHM_A:
        found = consensus.algorithm_a(_figures(counted)[0])
        sigma_pt = sigma_pt or found.spread
    elif method in (Method.WEIGHTED_MEAN, Method.LARGEST_SUBSET):
        subsets = _subsets(counted, method)
        left_out = [tuple(sorted(one.lab for at, one in enumerate(counted) if at not in own)) for own in subsets]
        counted = [counted[at] for at in subsets[0]] if method is Method.LARGEST_SUBSET else counted
        found = consensus.weighted_mean(*_figures(counted))
    else:
        estimate = consensus.mandel_paule if method is Method.MANDEL_PAULE else consensus.dersimonian_laird
        found = estimate(*_figures(counted))
        tau = found.spread
    shares = {one.lab: share for one, share in zip(counted, found.weights, strict=True)}
    rows = [
        score(
            one, Assigned(found.value, 2 * found.u, found.u, shares.get(one.lab, 0) * one.u**2), sigma_pt, brings_to_k2
        )
        for one in results
    ]
    return rows, replace(_summary(rows), tau=tau, left_out=tuple(filter(None, left_out)))


def _summary(rows: Sequence[Score]) -> Summary:
    counted = [row for row in rows if not row.result.is_excluded]
    x, u = [row.difference for row in counted], [row.result.u for row in counted]
    found = Summary(rows[0].result.point, rows[0].result.standard, len(counted))
    if len(counted) > 2:
        robust = consensus.algorithm_a(x)
        found = replace(found, robust_mean=robust.value, robust_sd=robust.spread)
    if len(counted) > 1 and all(u):
        found = replace(
            found, weighted_mean=consensus.weighted_mean(x, u).value, consistency=consensus.consistency(x, u)
        )
    return found


def _doubts(rows: Sequence[Score], summary: Summary, method: Method) -> Iterator[Message]:
    test = summary.consistency
    if method is Method.WEIGHTED_MEAN and test and not test.holds:
        yield _("The results are not consistent with their weighted mean.")
    if summary.left_out:
        yield _("The largest consistent subset leaves out %(labs)s.", labs=", ".join(summary.left_out[0]))
    if others := summary.left_out[1:]:
        yield _(
            "Subsets of the same size, with a larger χ², leave out instead: %(labs)s.",
            labs="; ".join(map(", ".join, others)),
        )
    if method is Method.ALGORITHM_A and not summary.robust_sd:
        yield _("Most results are the same figure, so Algorithm A finds no spread.")
    for row in rows:
        if row.result.U and row.En is None:
            yield _("%(lab)s has no En: its U is smaller than that of the mean that it is part of.", lab=row.result.lab)


def _by_point(results: Iterable[Measured]) -> dict[tuple[str, str], list[Measured]]:
    groups = defaultdict(list)
    for one in results:
        groups[one.standard, one.point].append(one)
    return groups


def _placed(point: str, messages: Iterable[Message]) -> list[Message]:
    place = [_("Point %(point)s:", point=point)] if point else []
    return [part for message in messages for part in (*place, message)]


def evaluate(
    results: Sequence[Measured],
    method: Method,
    references: Sequence[Measured] = (),
    sigma_pt: float | None = None,
    brings_to_k2: bool = True,
) -> Scores:
    """Each point stands alone. The rows are in the order of `results`, less the points with too few for a consensus.

    Without `brings_to_k2` En takes every U as reported, whatever its k, as the evaluations of 0.1.0 did.
    """
    scored: dict[Measured, Score] = {}
    summaries, warnings, references_at = [], [], _by_point(references)
    for (standard, point), own in _by_point(results).items():
        try:
            seen = set()
            for one in own:
                if one.lab in seen:
                    raise InputError(_("%(lab)s has more than one result.", lab=one.lab))
                seen.add(one.lab)
            if method in FROM_REFERENCE:
                series = _in_order(references_at[standard, point])
                rows = [
                    score(one, _from_reference(one, series, method, brings_to_k2), sigma_pt, brings_to_k2)
                    for one in own
                ]
                summary = _summary(rows)
            else:
                rows, summary = _by_consensus(own, method, sigma_pt, brings_to_k2)
        except _TooFew as error:
            warnings += _placed(point, error.messages)
            continue
        except InputError as error:
            raise InputError(*_placed(point, error.messages)) from None
        scored |= {row.result: row for row in rows}
        summaries.append(summary)
        warnings += _placed(point, _doubts(rows, summary, method))
    if results and not scored:
        raise InputError(*warnings)
    return Scores(tuple(scored[one] for one in results if one in scored), tuple(summaries), tuple(warnings))
