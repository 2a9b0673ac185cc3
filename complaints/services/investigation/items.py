"""What the item's other results say, and those of other items that were measured with the same standards."""

import datetime as dt
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from statistics import median

from calibration.models import Certificate
from complaints.content import Outcome, Witness
from complaints.services.investigation.causes import KINDS
from complaints.services.investigation.standard import Standard
from complaints.services.investigation.values import (
    Effect,
    Suspicion,
    Values,
    found,
    neighbours,
    not_examined,
    ruled_out,
)
from metrology.comparison.discrepancy import Gap, disagree, explained, gaps, times, value_at, within
from metrology.messages import message as _
from metrology.rounding import round_significant, round_to_place
from records.evidence import Evidence, Standing, conforms, doubt, fact, finding

_NEAR_IN_TIME = dt.timedelta(days=45)
_MOST_PEERS = 12
# What would shift every result of ours, and must be out of the question before the item is blamed.
_OURS = ("drift", "coefficient", "reading")


def _worst(own: Sequence[Gap]) -> Gap:
    return max(own, key=lambda gap: abs(gap.En))


def testimony(witness: Witness) -> Evidence:
    gap = _worst(witness.gaps)
    values = {"size": round_significant(round(gap.size, 4), 2), "En": round_to_place(gap.En, -2), "t": gap.nominal}
    text = (
        _("Our error less the complainant's is %(size)s °C at %(t)s °C: En = %(En)s.", **values)
        if witness.kind == "complainant"
        else _("Our error less that of %(day)s is %(size)s °C at %(t)s °C: En = %(En)s.", day=witness.day, **values)
    )
    return Evidence(text, Standing.JUDGEMENT if gap.disagrees else Standing.CONFORMS, witness.url)


def _agree(first: Witness | None, second: Witness | None) -> bool:
    """With each other, at a point where the first disagrees with us, and wherever else both were measured."""
    if not (first and second):
        return False
    own, other = ({gap.nominal: (gap.other_error, gap.other_U) for gap in one.gaps} for one in (first, second))
    between = gaps({t: (error, U or Decimal("1e-9")) for t, (error, U) in own.items()}, other)
    shared = {gap.nominal: gap.size for gap in between}
    in_dispute = any(value_at(shared, gap.nominal, between=False) is not None for gap in first.gaps if gap.disagrees)
    return in_dispute and not disagree(between)


def _effect(witness: Witness) -> Effect:
    return Effect({gap.nominal: gap.size for gap in witness.gaps})


def _peers(values: Values, standards: Sequence[Standard]) -> list[dict[Decimal, Gap]]:
    """How each had changed since its result before, at our points."""
    day, shared = values.now.first_day, [one.known.calibration for one in standards if one.code in _measuring(values)]
    near = Certificate.objects.filter(
        state=Certificate.State.VALID,
        standards__calibration__in=shared,
        job__performed_on__range=(day - _NEAR_IN_TIME, day + _NEAR_IN_TIME),
    ).exclude(job__item=values.certificate.item)
    days = dict(near.values_list("pk", "job__performed_on"))
    nearest = sorted(days, key=lambda pk: abs(days[pk] - day))[: 3 * _MOST_PEERS]
    changes = {}
    for certificate in Certificate.objects.filter(pk__in=nearest).select_related("job__item"):
        before = neighbours(certificate)[0]
        own = {t: gap for t in values.yardstick for gap in (before.gaps if before else ()) if abs(gap.nominal - t) <= 5}
        # One with a far larger U would not show a change like ours.
        if own := {t: gap for t, gap in own.items() if gap.disagrees or 2 * values.yardstick[t] >= gap.U}:
            changes[certificate.job.item_id] = own
    return list(changes.values())[:_MOST_PEERS]


def _measuring(values: Values) -> set[str]:
    inputs = values.inputs
    electrical = [*inputs.readouts, inputs.resistor, *(point.calibrator for point in inputs.points)]
    return {one.code for one in inputs.references or filter(None, electrical)}


def other_items(values: Values, standards: Sequence[Standard]) -> Suspicion:
    """They belong to other customers, so they are only counted."""
    key, peers = "common", _peers(values, standards)
    if values.disputed:
        worst = _worst(values.disputed)
        at, signs = [min(values.yardstick, key=lambda t: abs(t - worst.nominal))], [1 if worst.size > 0 else -1]
    else:
        at, signs = list(values.yardstick), [1, -1]
    peers = [own for own in peers if any(t in own for t in at)]
    ways = ([own for own in peers if any(t in own and own[t].En * sign > 1 for t in at)] for sign in signs)
    moved = max(ways, key=len)
    text = _(
        "Other items measured with the same standards within %(days)s days, and before: %(count)s. "
        "Of them, moved the same way: %(moved)s.",
        days=_NEAR_IN_TIME.days,
        count=len(peers),
        moved=len(moved),
    )
    if len(moved) >= 2 and 2 * len(moved) > len(peers):
        sizes = {t: [own[t].size for own in moved if t in own] for t in values.yardstick}
        effect = Effect({t: median(own) for t, own in sizes.items() if own})
        return found(key, [doubt(text)], effect, _("Check each standard and medium that they have in common."))
    if len(peers) >= 2 and 3 * len(moved) < len(peers):
        return ruled_out(key, conforms(text))
    return not_examined(key, _("Measure a thermometer with a known history against the same standards."), fact(text))


def sign_confused(values: Values) -> Iterator[Suspicion]:
    """A correction taken for an error, or the reverse."""
    if values.complainant and values.disputed:
        effect = Effect({gap.nominal: -2 * float(gap.other_error) for gap in values.complainant.gaps})
        own = [Gap(g.nominal, g.error, g.U, -g.other_error, g.other_U) for g in values.complainant.gaps]
        others = [one for one in (values.earlier, values.later) if _agree(values.complainant, one)]
        if not disagree(own) and not others:
            text = _("With the opposite sign, the complainant's figures agree with ours at every point.")
            yield found("sign", [doubt(text)], effect, _("Ask whether their figures are errors or corrections."))


def other_result_wrong(values: Values, faults_behind: Callable[[Certificate], list[Suspicion]]) -> Iterator[Suspicion]:
    """An item seems to move when the fault lies in our certificate before this one, or after it."""
    theirs = values.complainant
    for witness in (one for one in (values.earlier, values.later) if one and disagree(one.gaps)):
        other = values.certificate.item.certificates.filter(number=witness.number).first()
        if not other or other.get_absolute_url() != witness.url:  # it was brought in, and has no records here
            continue
        if theirs and disagree(theirs.gaps) and not _repeats(theirs, witness):
            continue  # their own measurement is another matter
        for fault in faults_behind(other):
            shifts = times(fault.effect.shifts, -1) if fault.effect else {}
            if fault.effect and fault.effect.is_bound:
                shifts = within(witness.gaps, fault.effect.shifts)
            if shifts and (explained(witness.gaps, shifts) or 0) <= 0.2:
                continue
            text = _("Behind %(number)s: %(cause)s.", number=other.number, cause=KINDS[fault.key].title)
            settle = _("Investigate %(number)s, and measure the item again.", number=other.number)
            said = [finding(text, other), *fault.evidence, testimony(witness)]
            one = found("other_result", said, Effect(shifts) if shifts else None, settle)
            yield replace(one, code=fault.code, instrument=fault.instrument)
            return


def _repeats(theirs: Witness, other: Witness) -> bool:
    """The complainant has quoted that certificate."""
    errors = {gap.nominal: float(gap.other_error) for gap in other.gaps}
    return all(value_at(errors, gap.nominal, between=False) == float(gap.other_error) for gap in theirs.gaps)


def _shows_in(values: Values, witness: Witness) -> tuple[bool, bool]:
    """Whether the change shows in a fixed point, and whether in a bath. No one standard would shift both."""
    way = _worst(witness.gaps).size
    moved = {gap.nominal: 1.0 for gap in witness.gaps if gap.disagrees and gap.size * way > 0}
    points = [point for point in values.inputs.points if value_at(moved, point.nominal, between=False)]
    return any(point.fixed_point for point in points), any(point.bath for point in points)


def _has_moved(values: Values, others: Sequence[Suspicion], said: list[Evidence]) -> Suspicion | None:
    """Two results that agree on one side of a change date it, and vouch for each other."""
    theirs, earlier, later = values.complainant, values.earlier, values.later
    differs = [one for one in values.witnesses if disagree(one.gaps)]
    is_after = later in differs and earlier not in differs and (theirs is None or _agree(theirs, later))
    is_theirs_older = bool(theirs and theirs.day and theirs.day < values.now.first_day and _agree(theirs, earlier))
    is_before = earlier in differs and later not in differs and (theirs not in differs or is_theirs_older)
    is_before = is_before or bool(earlier in differs and later and later not in differs and _agree(theirs, earlier))
    if not (witness := later if is_after else earlier if is_before else None):
        return None

    def are_cleared(*keys: str, among: Collection[str] | None = None) -> bool:
        own = (one for one in others if one.key in keys and (among is None or one.code in ("", *among)))
        return all(one.outcome is Outcome.RULED_OUT or one.is_circular for one in own)

    in_a_fixed_point, in_a_bath = _shows_in(values, witness)
    has_fixed_point = any(point.fixed_point for point in values.inputs.points)
    is_not_the_bath = in_a_fixed_point or are_cleared("medium") or are_cleared("common")
    is_not_a_standard = are_cleared(*_OURS, among=_measuring(values)) and (is_not_the_bath or not has_fixed_point)
    is_seen_twice = in_a_fixed_point and in_a_bath and are_cleared("reading")
    if not (is_not_a_standard or is_seen_twice or (is_after and earlier)):
        return None
    evidence = [fact(_("It moved after our calibration.") if is_after else _("It had moved before our calibration."))]
    if is_seen_twice:
        evidence.append(fact(_("The change shows in a fixed point and in a bath, which rest on different standards.")))
    is_vouched = bool(earlier and theirs) if is_after else bool(later and is_not_the_bath)
    again = None if is_vouched and are_cleared(*_OURS) else _("Measure the item again, against other standards.")
    return found("moved", [*evidence, *said], _effect(witness), again)


def the_item(values: Values, others: Sequence[Suspicion]) -> Iterator[Suspicion]:
    """The item is blamed only on its own results, and never because nothing else was found."""
    theirs, earlier, later = values.complainant, values.earlier, values.later
    said, again = list(map(testimony, values.witnesses)), _("Measure the item again, against other standards.")
    differs = [one for one in values.witnesses if disagree(one.gaps)]
    causes = [one for one in others if one.is_found]
    is_explained = sum(values.explains(one.effect) or 0 for one in causes) >= 0.5
    is_since = bool(theirs and theirs.day and theirs.day >= values.now.last_day)
    # A fault of ours that has no size, or that explains a part, may be behind all of it.
    is_in_doubt = any(not one.effect or (values.explains(one.effect) or 0) > 0.2 for one in causes)

    if later and later not in differs and earlier not in differs and (earlier or (theirs and theirs not in differs)):
        yield ruled_out("moved", *(testimony(one) for one in values.witnesses if one not in differs))
    elif earlier and earlier in differs and (_agree(earlier, later) or (is_since and _agree(earlier, theirs))):
        # An item does not move and come back.
        yield ruled_out("moved", conforms(_("The results before and after ours agree with each other.")))
        if not is_explained:
            yield found("odd", said, _effect(theirs if theirs and theirs in differs else earlier), again)
    elif values.disputed and not is_in_doubt and (moved := _has_moved(values, others, said)):
        yield moved
    else:
        yield not_examined("moved", again, *said)
    if theirs and theirs in differs and not (is_explained or _agree(theirs, earlier) or _agree(theirs, later)):
        settle = _("Ask how their figures were obtained, and what they are traceable to.")
        yield not_examined("theirs", settle, testimony(theirs))


def set_up(values: Values) -> Suspicion:
    """No record shows how the item really sat in the medium."""
    doubts = [doubt(one.message, values.now.job) for one in values.dossier.queries if one.check == "immersion"]
    if values.is_confirmed:
        return ruled_out("set_up", conforms(_("The complainant's figures agree at every point.")))
    return not_examined("set_up", _("Measure the item again, at two depths of immersion."), *doubts)
