"""What has been learnt since a certificate was issued, and bears on it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from django.db.models import Q

from calibration.models import Certificate
from calibration.services.later_knowledge import PRINTED, Standard, later_knowledge
from calibration.services.technical_records import TechnicalRecords
from complaints.models import Impact, Nonconformity
from complaints.services.investigation.standard import references_apart
from instruments.models import Calibration, Instrument, LogEntry
from metrology.control import Control
from metrology.messages import Message
from metrology.messages import message as _
from metrology.rounding import round_significant
from records.evidence import Evidence, Standing, conforms, doubt, fact, finding
from records.localisation import term
from records.models import Record

_OF_THE_ITEM = ("serial_number", "nominal_ohms", "wires", "resolution")
_MUCH_LARGER_U = 1.5


def _labels(model: type[Record], names: Sequence[str]) -> Message:
    parts = {field.name: term(field.verbose_name) for field in model._meta.fields if field.name in names}
    return Message(", ".join(f"%({name})s" for name in parts), parts=parts)


def _by_the_record(standard: Standard) -> Iterator[Evidence]:
    code, now = standard.code, standard.calibration
    for edit in standard.edits:
        text = _(
            "%(name)s edited the calibration of %(code)s on %(day)s (%(fields)s): %(reason)s",
            name=edit.author,
            code=code,
            day=edit.day,
            fields=_labels(Calibration, edit.fields),
            reason=edit.reason or "—",
        )
        yield fact(text, now)
    if now.is_void or now.state == Calibration.State.REJECTED:
        yield finding(_("The calibration of %(code)s that it rests on has been made void or rejected.", code=code), now)
    elif now.due_on < standard.work.last_day <= standard.as_used.due_on:
        yield finding(_("The calibration of %(code)s had run out on %(day)s.", code=code, day=now.due_on), now)
    if set(standard.changed_fields) & {*PRINTED, "calibrated_on"}:
        yield doubt(_("The certificate cites the calibration of %(code)s otherwise than its record.", code=code), now)
    is_update_void = False
    if update := standard.update:
        text = _(
            "The %(name)s of %(code)s was %(ohms)s Ω, from its check of %(day)s.",
            name=standard.as_used.anchor,
            code=code,
            ohms=update.ohms_for(standard.as_used),
            day=update.measured_on,
        )
        yield fact(text, update)
        if is_update_void := update.state == update.State.WITHDRAWN:
            yield finding(_("The water-point update of %(code)s has been made void.", code=code), update)
    if not (set(standard.changed_fields) - set(PRINTED) or standard.in_force != now or is_update_void):
        return
    if (moved := standard.moves_by_the_record) is None:
        yield finding(_("With today's record of %(code)s, the results cannot be calculated.", code=code), now)
    elif changed := [move for move in moved if move.changes_digits]:
        worst = max(changed, key=lambda move: max(abs(move.shift), abs(float(move.new_U - move.U))) / float(move.U))
        text = _(
            "With today's record of %(code)s, the error at %(nominal)s °C is %(new)s °C ± %(new_U)s °C; "
            "the certificate states %(old)s °C ± %(U)s °C.",
            code=code,
            nominal=worst.nominal,
            new=worst.new_error,
            new_U=worst.new_U,
            old=worst.error,
            U=worst.U,
        )
        yield finding(worst.measurand.about(text), standard.in_force)
    else:
        yield conforms(_("With today's record of %(code)s, no printed figure changes.", code=code), standard.in_force)


def _may_have_moved_later(standard: Standard) -> bool:
    """It passed its first check after the work, or agreed on the day with the other reference."""
    if standard.later_checks and standard.later_checks[0].outcome is Control.WITHIN:
        return True
    content = standard.work.content
    if standard.code not in [one.code for one in content.inputs.references]:
        return False
    apart = references_apart(content.inputs)
    least = min(float(point.reported.U) for point in content.result.points if point.nominal in apart) if apart else 0
    return bool(apart) and all(abs(size) <= least for size in apart.values())


def _by_the_next_calibration(standard: Standard) -> Iterator[Evidence]:
    if (later := standard.next_calibration) is None:
        return
    values = {"code": standard.code, "day": later.calibrated_on}
    if later.state == Calibration.State.REJECTED:
        yield doubt(standard.record.describe(later), later)
    if standard.interventions:
        event = term(LogEntry.Event(standard.interventions[0].event).label)
        text = _(
            "The calibration of %(code)s of %(day)s came after “%(event)s”, so it does not show its state at the work.",
            event=event,
            **values,
        )
        yield doubt(text, later)
    if (shifts := standard.shifts) is None:
        yield doubt(_("The calibration of %(code)s of %(day)s cannot be compared at these points.", **values), later)
        return
    worst = max(shifts, key=lambda shift: abs(shift.largest) / float(shift.U))
    likeliest = max(shifts, key=lambda shift: abs(shift.likely) / float(shift.U))
    wider = max(shifts, key=lambda shift: shift.new_U / shift.U)
    if abs(worst.largest) > float(worst.U):
        text = _(
            "By the calibration of %(code)s of %(day)s, the error at %(nominal)s °C moves by %(likely)s °C if the "
            "standard drifted evenly, and by %(largest)s °C at most. U is %(U)s °C.",
            nominal=worst.nominal,
            likely=round_significant(worst.likely, 2),
            largest=round_significant(worst.largest, 2),
            U=worst.U,
            **values,
        )
        is_wrong = abs(likeliest.likely) > float(likeliest.U) and not standard.interventions
        yield (finding if is_wrong and not _may_have_moved_later(standard) else doubt)(
            worst.measurand.about(text), later
        )
    elif float(wider.new_U / wider.U) > _MUCH_LARGER_U:
        text = _(
            "By the calibration of %(code)s of %(day)s, U at %(nominal)s °C would be %(new)s °C, not %(U)s °C.",
            nominal=wider.nominal,
            new=wider.new_U,
            U=wider.U,
            **values,
        )
        yield doubt(wider.measurand.about(text), later)
    elif not standard.interventions:
        yield conforms(_("The calibration of %(code)s of %(day)s moves no result by its U.", **values), later)


def _by_checks_and_log(standard: Standard) -> Iterator[Evidence]:
    for fault in standard.late_faults:
        text = _(
            "Entered after the work, about %(code)s: %(what)s", code=standard.code, what=standard.record.describe(fault)
        )
        yield finding(text, fault)
    for check in standard.failed_checks[:3]:
        values = {"code": standard.code, "check": check.routine.title, "day": check.done_on}
        if standard.is_cleared_before(check):
            text = _("%(code)s failed the check “%(check)s” on %(day)s, but had passed it after this work.", **values)
            yield fact(text, check)
        else:
            text = _("%(code)s failed the check “%(check)s” on %(day)s, the first after this work.", **values)
            yield doubt(text, check)
    if standard.later_checks and not standard.failed_checks:
        first = standard.later_checks[0]
        yield conforms(_("%(code)s passed its next check, on %(day)s.", code=standard.code, day=first.done_on), first)


def _cases(work: TechnicalRecords, standards: Sequence[Standard]) -> Iterator[Evidence]:
    """An impact analysis settles whether a case bears on it. Without one, a case on its equipment may."""
    certificate, analysed = work.certificate, set()
    for impact in Impact.objects.filter(created_at__gte=certificate.created_at):
        if not impact.is_ready or impact.superseded_by:
            continue
        analysed.add(impact.nonconformity_id)
        one, values = (
            impact.by_certificate.get(certificate.pk),
            {"number": impact.nonconformity, "code": impact.instrument.code},
        )
        if one and (one.is_changed or one.problems):
            yield doubt(_("%(number)s found an error in %(code)s that changes its results.", **values), impact)
        elif one:
            yield conforms(
                _("%(number)s found an error in %(code)s that does not change its results.", **values), impact
            )
    later = Nonconformity.objects.filter(created_at__gte=certificate.created_at).exclude(pk__in=analysed)
    for standard in standards:
        own = later.filter(instrument=standard.record.instrument)
        if following := standard.next_calibration:  # what came after a good one is of another period
            ends = following.history.filter(state=Calibration.State.CONFIRMED).values_list("history_date", flat=True)
            own = own.filter(created_at__lte=min(ends)) if ends else own
        for case in own:
            text = _(
                "%(number)s is about %(code)s, and has no analysis of its impact.", number=case, code=standard.code
            )
            yield (fact if case.closed_on else doubt)(text, case)
    sources = (Q(source_type=one._meta.label_lower, source_id=one.pk) for one in (certificate, work.job))
    for case in Nonconformity.objects.filter(Q(*sources, _connector=Q.OR)):
        yield doubt(_("%(number)s is about this work.", number=case), case)


def _item(work: TechnicalRecords) -> Iterator[Evidence]:
    item = work.certificate.item
    if changed := [name for name in _OF_THE_ITEM if getattr(item, name) != getattr(work.content.item, name)]:
        yield doubt(_("The item's record has changed since: %(fields)s.", fields=_labels(Instrument, changed)), item)


def learnt_since(work: TechnicalRecords) -> list[Evidence]:
    certificate, standards = work.certificate, list(later_knowledge(work))
    sources = (_by_the_record, _by_the_next_calibration, _by_checks_and_log)
    found = [one for standard in standards for source in sources for one in source(standard)]
    found += [*_cases(work, standards), *_item(work)]
    if certificate.state != Certificate.State.VALID and any(one.standing is Standing.FINDING for one in found):
        # The laboratory has acted. Whether it did enough is for the auditor.
        found = [fact(_("The certificate is no longer valid."), certificate)] + [
            replace(one, standing=Standing.JUDGEMENT) if one.standing is Standing.FINDING else one for one in found
        ]
    if silent := [one.code for one in standards if not (one.next_calibration or one.later_checks)]:
        found.append(fact(_("Neither calibrated nor checked since: %(codes)s.", codes=", ".join(silent))))
    if not any(one.standing for one in found):
        found.append(conforms(_("Nothing that has been recorded since puts it in doubt."), certificate))
    return found
