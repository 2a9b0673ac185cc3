"""Nonconforming work opens when what issued certificates rest on changes (ISO/IEC 17025, 6.4.9 and 7.10).

It listens to the saves themselves, so that no page, route, import or other service can pass it by.
"""

from collections.abc import Callable, Iterable

from django.db.models import Q, QuerySet
from django.utils import translation
from django.utils.formats import date_format
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from calibration.models import Certificate, StandardUsed
from complaints.models import Impact, Nonconformity
from complaints.services.cases import open_case, tell_owner
from complaints.services.impact import ANALYSE
from instruments.models import Calibration, Check, Instrument, LogEntry, WaterPointUpdate
from instruments.models.calibration import row_range
from instruments.models.instrument import is_same
from instruments.services.service_record import service_record
from laboratory.models import Laboratory
from records.changes import current_change
from records.localisation import sentence
from records.models import Record
from records.services.editing import R, store

_VALID = Certificate.State.VALID
_MOST_NAMED = 20
_FIGURES_OF_AN_INSTRUMENT = ("resolution", "fixed_point", "details")


def _uses(**lookups: object) -> QuerySet[StandardUsed]:
    """By certificates that stand, or that have ended and passed their figures on to one that stands."""
    stands = Q(certificate__state=_VALID) | Q(certificate__dependants__certificate__state=_VALID)
    uses = StandardUsed.objects.filter(pk__in=StandardUsed.objects.filter(stands, **lookups).values("pk"))
    return uses.select_related("certificate__job", "calibration").defer("certificate__content_data")


def _before(record: R) -> R | None:
    """As it stood before the save that has just been made. None if it is new."""
    rows = list(record.history.order_by("-history_id")[1:2])
    return rows[0].instance if rows else None


def _labels(record: Record, names: list[str]) -> str:
    return ", ".join(str(field.verbose_name) for field in record._meta.fields if field.name in names)


def _being_recalled() -> set[int]:
    """Certificates that an open case already follows through their working standard."""
    impacts = Impact.objects.filter(nonconformity__closed_on=None)
    return {one.certificate for impact in impacts for one in impact.affected if one.through}


def _report(source: Record, instrument: Instrument, uses: list[StandardUsed], what: Callable[[], str]) -> Nonconformity:
    """A second change goes into the case that the first opened, which must then be evaluated again."""
    made, numbers = current_change(), [use.certificate.number for use in uses]
    with translation.override(Laboratory.current().language):
        title = gettext("The record of %(code)s changed after certificates were issued") % {"code": instrument.code}
        named = ", ".join(numbers[:_MOST_NAMED]) + " …" * (len(numbers) > _MOST_NAMED)
        values = {"count": len(numbers), "numbers": named}
        lines = [what(), made.reason if made else "", gettext("Certificates (%(count)s): %(numbers)s") % values]
    text = "\n".join(filter(None, lines))
    if not (case := instrument.nonconformities.filter(closed_on=None, title=title).last()):
        return open_case(None, Nonconformity(title=title, description=text, instrument=instrument), source)
    case.description = f"{case.description}\n\n{text}"[-(case._meta.get_field("description").max_length or 0) :]
    if case.state == Nonconformity.State.EVALUATED:
        case.reopen()
    case.save()
    tell_owner(None, case, _("the record has changed again"), text)
    return case


def _report_with_impact(
    source: Record, instrument: Instrument, uses: Iterable[StandardUsed], what: Callable[[], str]
) -> None:
    if not (uses := list(uses)) or {use.certificate_id for use in uses} <= _being_recalled():
        return
    case = _report(source, instrument, uses, what)
    days = [day for use in uses for day in (use.certificate.job.performed_on, use.certificate.job.last_day)]
    impact = Impact(nonconformity=case, instrument=instrument, course=Impact.Course.RECORD)
    impact.since, impact.until = min(days), max(days)
    for earlier in impact.revisions().filter(course=Impact.Course.RECORD):  # it takes their place, so it covers them
        impact.since, impact.until = min(impact.since, earlier.since), max(impact.until, earlier.until)
    ANALYSE.enqueue(None, store(impact))


def _is_no_worse(new: Calibration, old: Calibration) -> bool:
    """A bath that a later study finds as good as before puts no result in doubt."""
    pairs = [(one, other) for one in new.medium_ranges for other in old.medium_ranges]
    shared = [(one, other) for one, other in pairs if row_range(one).clashes_with(row_range(other))]
    names = ("stability", "uniformity")
    return bool(shared) and all(float(one[name]) <= float(other[name]) for one, other in shared for name in names)


def _taken_over(calibration: Calibration) -> list[StandardUsed]:
    """Uses of another calibration, on days for which this one now holds and says something else."""
    day, instrument = calibration.calibrated_on, calibration.instrument
    uses = _uses(calibration__instrument=instrument, certificate__job__performed_on__gte=day)
    if following := instrument.calibrations.filter(is_void=False, calibrated_on__gt=day).last():
        uses = uses.filter(certificate__job__performed_on__lt=following.calibrated_on)

    def differs(use: StandardUsed) -> bool:
        old = use.calibration
        if old.is_void:
            return True
        agrees = set(calibration.differences(old)) <= {"calibrated_on", "due_on"} or _is_no_worse(calibration, old)
        return use.certificate.job.performed_on > day and not agrees  # on the day itself, the work came first

    return list(filter(differs, uses.exclude(calibration=calibration)))


def calibration_saved(instance: Calibration, raw: bool, **kwargs: object) -> None:
    if raw or not (before := _before(instance)):
        return
    changed, state = instance.differences(before), instance.state if instance.state != before.state else None
    if changed == ["due_on"] and instance.extended_from and instance.due_on > before.due_on:
        return  # a concession, which bears on later work only

    def say(text: StrOrPromise) -> Callable[[], str]:
        return lambda: str(text) % {"day": date_format(before.calibrated_on), "fields": _labels(instance, changed)}

    if instance.is_void:
        what, uses = (
            _("Its calibration of %(day)s was made void."),
            [] if before.is_void else _uses(calibration=instance),
        )
    elif state == Calibration.State.REJECTED:
        what, uses = _("Its calibration of %(day)s was rejected."), _uses(calibration=instance)
    elif changed:
        what, uses = _("Its calibration of %(day)s was edited: %(fields)s."), _uses(calibration=instance)
    elif state == Calibration.State.CONFIRMED and not _was_confirmed_as_it_is(instance):
        what = _("Its calibration of %(day)s was confirmed after work that it covers had been certified with another.")
        uses = _taken_over(instance)
    else:
        return
    _report_with_impact(instance, instance.instrument, uses, say(what))


def _was_confirmed_as_it_is(calibration: Calibration) -> bool:
    earlier = calibration.history.filter(state=Calibration.State.CONFIRMED).order_by("-history_id")[1:2]
    return any(not calibration.differences(row.instance) for row in earlier)


def update_saved(instance: WaterPointUpdate, raw: bool, **kwargs: object) -> None:
    if raw or instance.state != WaterPointUpdate.State.WITHDRAWN or not instance.valid_from:
        return
    uses = _uses(calibration=instance.calibration, certificate__job__performed_on__gte=instance.valid_from)
    later = instance.calibration.updates.filter(measured_on__gt=instance.measured_on, state=instance.State.CONFIRMED)
    if following := later.order_by("valid_from").first():
        uses = uses.filter(certificate__job__performed_on__lt=following.valid_from)

    def what() -> str:
        return gettext("Its water-point update of %(day)s was made void.") % {"day": date_format(instance.measured_on)}

    _report_with_impact(instance, instance.instrument, uses, what)


def instrument_saved(instance: Instrument, raw: bool, **kwargs: object) -> None:
    if raw or instance.owner_id or not (before := _before(instance)):
        return
    if changed := [name for name in _FIGURES_OF_AN_INSTRUMENT if not is_same(instance, before, name)]:
        _report_with_impact(
            instance,
            instance,
            _uses(calibration__instrument=instance),
            lambda: gettext("Its record was edited: %(fields)s.") % {"fields": _labels(instance, changed)},
        )


def upkeep_saved(instance: Check | LogEntry, raw: bool, **kwargs: object) -> None:
    """Damage that is logged late, or a check that turns out to prove nothing. The size of the error is unknown."""
    before, is_check = None if raw else _before(instance), isinstance(instance, Check)
    if not (before or is_check or raw):
        days = [instance.done_on]
    elif before and any(not is_same(instance, before, n) for n in ("done_on", "is_void", *["event"] * (not is_check))):
        days = [instance.done_on, before.done_on]
    else:
        return
    instrument = instance.routine.instrument if isinstance(instance, Check) else instance.instrument
    record, found = service_record(instrument), {}
    for use in _uses(calibration__instrument=instrument, certificate__issued_on__gte=min(days)):
        job = use.certificate.job
        faults = record.faults(job.performed_on, job.last_day) if job.last_day >= min(days) else []
        # A failed check opens a case of its own. On the day of the fault, certified work came before it.
        if own := [one for one in faults if (one == instance) != is_check and one.done_on < use.certificate.issued_on]:
            found[use] = own[-1]
    if found:
        _report(instance, instrument, list(found), lambda: sentence(record.describe([*found.values()][-1])))
