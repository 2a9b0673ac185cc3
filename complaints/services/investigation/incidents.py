"""What the log and the cases of nonconforming work say of the same equipment."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from calibration.services.traceability import Link, chain
from complaints.models import Impact, Nonconformity
from complaints.services.investigation.standard import Standard
from complaints.services.investigation.values import Effect, Suspicion, Values, found
from metrology.messages import message as _
from records.evidence import Evidence, doubt, fact, finding
from records.localisation import term


def unfit(standard: Standard) -> Iterator[Suspicion]:
    """By today's records, so also what was entered late. The error is unknown."""
    now, record = standard.values.now, standard.record
    faults = [*record.faults(now.first_day, now.last_day)]
    if faults := [one for one in faults if one.done_on < now.last_day or one.created_at < now.certificate.created_at]:
        settle = _("Measure the item again, against other standards.")
        yield found("unfit", (finding(record.describe(one), one) for one in faults), None, settle)


def _upstream(links: Iterable[Link]) -> Iterator[int]:
    for link in links:
        yield link.calibration.instrument_id
        yield from _upstream(link.above)


def analysed(values: Values) -> Iterator[Suspicion]:
    """Errors that a case has already sized for this certificate, also through a working standard."""
    behind = set(_upstream(chain(values.certificate)))
    for impact in Impact.objects.filter(instrument__in=behind, nonconformity__round=None):
        one = impact.by_certificate.get(values.certificate.pk)
        if not one or impact.superseded_by:
            continue
        own = (move for move in one.moves if move.channel == values.dossier.channel)
        effect = Effect({move.nominal: -move.shift for move in own if not move.is_as_found})
        if values.is_material(effect):
            code = impact.instrument.code
            text = _(
                "%(number)s found an error in %(code)s that changes its results.",
                number=impact.nonconformity,
                code=code,
            )
            key = "coefficient" if impact.course == Impact.Course.RECORD else "drift"
            yield replace(found(key, [finding(text, impact)], effect), code=code, instrument=impact.instrument)


def on_record(standards: Sequence[Standard]) -> Iterator[Evidence]:
    """Since each standard's calibration. A round's cases are not for everyone who may read this."""
    for standard in standards:
        since, code = standard.used.calibrated_on, standard.code
        until = standard.known.next_calibration.calibrated_on if standard.known.next_calibration else None
        for entry in standard.record.log:
            if since <= entry.done_on <= (until or entry.done_on):
                event = term(entry.Event(entry.event).label)
                yield fact(_("%(code)s, on %(day)s: %(event)s.", code=code, day=entry.done_on, event=event), entry)
        for case in Nonconformity.objects.filter(instrument=standard.instrument, round=None).order_by("pk"):
            if not case.closed_on:
                yield doubt(_("%(number)s, about %(code)s, is open.", number=case, code=code), case)
            elif case.closed_on >= since:
                text = _(
                    "%(number)s, about %(code)s, was closed on %(day)s.", number=case, code=code, day=case.closed_on
                )
                yield fact(text, case)
