"""Making a vertical audit, drawing a sample for it, and judging what its records could not settle."""

import hashlib
import secrets
from collections.abc import Iterator

import msgspec
from django import forms
from django.conf import settings
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils.translation import get_language, gettext
from django.utils.translation import gettext_lazy as _

from audits.content import Station, Walk
from audits.documents import vertical_pdf
from audits.models import AUDITORS, Judgement, Sample, VerticalAudit
from audits.services.independence import is_own_work, not_open_to
from audits.services.walks.certificate import CertificateWalk
from audits.services.walks.round import RoundWalk
from calibration.models import Certificate
from calibration.services.issuing import letterhead
from laboratory.models import Laboratory, User, today
from proficiency.models import Round, RoundDocument
from records.access import Actor, require
from records.changes import change
from records.errors import Obstacle, Refused, refuse
from records.evidence import Standing
from records.models import TrailEntry
from records.services.editing import Values, assign, editing, store
from records.services.numbers import next_number
from records.services.printing import Printer
from records.services.steps import Step, text_input
from records.services.work import Progress, WorkKind

PRINTER = Printer[VerticalAudit]("audits.print_vertical", vertical_pdf, AUDITORS)
WALK = WorkKind("audits.walk_sample")


def _subject(user: Actor, record: VerticalAudit) -> Certificate | Round:
    if record.participant and record.round not in (None, record.participant.round):
        raise ValidationError({"participant": gettext("This belongs to another round.")})
    record.round = record.participant.round if record.participant else record.round
    subject = record.certificate or record.round
    if not subject or (record.certificate and record.round):
        raise ValidationError({"certificate": gettext("Choose either a certificate or a round.")})
    return type(subject).visible_to(user).get(pk=subject.pk)


def _walked(user: Actor, record: VerticalAudit, language: str) -> VerticalAudit:
    """Outside any change, being slow."""
    subject, last = _subject(user, record), TrailEntry.objects.latest("sequence")
    is_own = is_own_work(user, subject)
    if is_own and (record.audit or Laboratory.current().second_person_required):
        raise Refused(Obstacle(gettext("You had a part in this work, so someone else must audit it.")))
    walk = CertificateWalk(subject) if isinstance(subject, Certificate) else RoundWalk(subject, record.participant)
    record.subject, record.walked_on, record.auditor_id = str(record.participant or subject), today(), user.pk
    content = Walk(
        **letterhead(None, language),
        software_version=settings.LIMS_VERSION,
        subject=record.subject,
        walked_on=record.walked_on,
        auditor=user.name,
        is_own_work=is_own,
        sequence=last.sequence,
        seal=last.seal,
        stations=tuple(walk.stations()),
    )
    record.standing = max((one.standing for one in content.stations), key=list(Standing).index)
    record.content_data = msgspec.json.decode(msgspec.json.encode(content))
    return record


def _keep(user: Actor, record: VerticalAudit) -> VerticalAudit:
    record.number = next_number("vertical-audit", "VA", record.walked_on)
    PRINTER.start(user, store(record))
    return record


def save_vertical_audit(
    user: Actor, record: VerticalAudit, values: Values, *, version: int | None = None, reason: str = ""
) -> VerticalAudit:
    require(user, AUDITORS)
    refuse([record.frozen()] if record.pk else ())
    assign(record, values)
    refuse(not_open_to(user, record.audit))
    _walked(user, record, get_language() or "")
    with editing(user, record):
        refuse(not_open_to(user, record.audit))
        return _keep(user, record)


def _candidates(user: Actor, sample: Sample) -> QuerySet[Certificate] | QuerySet[Round]:
    if sample.population == Sample.Population.CERTIFICATES:
        return Certificate.visible_to(user).filter(issued_on__range=(sample.since, sample.until))
    laboratory = Laboratory.current()
    period = laboratory.start_of(sample.since), laboratory.end_of(min(sample.until, today()))
    reports = RoundDocument.objects.filter(kind=RoundDocument.Kind.FINAL, created_at__range=period)
    return Round.visible_to(user).filter(pk__in=reports.values("round"))


def save_sample(user: Actor, record: Sample, values: Values, *, version: int | None = None, reason: str = "") -> Sample:
    """The draw is those whose SHA-256 of `seed:number` is lowest."""
    with editing(user, record) as sample:
        assign(sample, values)
        sample.seed, sample.drawn_by_id = sample.seed or str(secrets.randbelow(10**8)), user.pk
        sample.clean_fields()
        sample.clean()
        refuse(not_open_to(user, sample.audit))
        candidates = _candidates(user, sample)
        numbers = dict(candidates.values_list("number", "pk"))
        sample.candidates = len(numbers)
        for number in sorted(numbers, key=lambda one: hashlib.sha256(f"{sample.seed}:{one}".encode()).digest()):
            if len(sample.drawn) == sample.size or sample.passed_over > 20 * sample.size:
                break
            if is_own_work(user, candidates.get(pk=numbers[number])):
                sample.passed_over += 1
            else:
                sample.drawn.append(numbers[number])
        if not sample.drawn:
            raise ValidationError({"since": gettext("That period has nothing to draw from, other than your own work.")})
        WALK.enqueue(user, store(sample))
        return sample


def walk_sample(sample: Sample, user: Actor | None, progress: Progress) -> None:
    link = "certificate" if sample.population == Sample.Population.CERTIFICATES else "round"
    auditor = User.objects.get(pk=sample.drawn_by_id)
    for count, pk in enumerate(sample.drawn, 1):
        done = sample.vertical_audits.filter(**{link: pk})
        if not done.exists():
            record = VerticalAudit(sample=sample, audit=sample.audit, **{f"{link}_id": pk})
            _walked(auditor, record, auditor.preferred_language)
            with change(auditor):
                if not done.exists():
                    _keep(auditor, record)
        progress(100 * count // len(sample.drawn))


def unsettled(record: VerticalAudit) -> list[Station]:
    """The steps that do not conform, and that the auditor has neither accepted nor raised as a finding."""
    settled = {*record.judgements.values_list("step", flat=True), *record.findings.values_list("step", flat=True)}
    return [one for one in record.content.stations if one.standing is not Standing.CONFORMS and one.key not in settled]


def judging_obstacles(user: Actor, record: VerticalAudit) -> Iterator[Obstacle]:
    yield from not_open_to(user, record.audit)
    subject = record.certificate or record.round
    if subject and user.pk != record.auditor_id and is_own_work(user, subject):
        yield Obstacle(gettext("You had a part in this work, so someone else must audit it."))


def _accept(user: Actor, record: VerticalAudit, step: str, reason: str) -> None:
    if step not in [one.key for one in unsettled(record)]:
        raise ValidationError({"step": gettext("That step needs no judgement.")})
    store(Judgement(vertical_audit=record, step=step, grounds=reason, auditor_id=user.pk))


accept = Step[VerticalAudit](
    name="accept",
    label=_("Accept a step"),
    done=_("Your judgement is on record."),
    explanation=_("It stands beside what the records showed, which does not change."),
    roles=AUDITORS,
    offered=lambda record: bool(unsettled(record)),
    obstacles=judging_obstacles,
    inputs={
        "step": forms.CharField(label=_("Step"), max_length=30),
        "reason": text_input(_("What else you saw, or why it is acceptable")),
    },
    effect=_accept,
)
