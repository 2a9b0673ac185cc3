"""What these records give to readiness, the vertical audit, the management review and the reminders."""

import datetime as dt
from collections.abc import Iterator

from django.db.models import Q
from django.utils.translation import gettext

from assurance.models import CmcEvidence, MethodValidation, Replicate
from assurance.services import validations
from assurance.services.cmc import Capabilities, Standing, Support, said
from assurance.services.replicates import said as difference_said
from calibration.models import Certificate, Job, Procedure
from instruments.kinds import kind_of
from instruments.kinds.kind import Particulars
from laboratory.models import ScopeEntry
from laboratory.models.scope import covering
from metrology.messages import Message
from metrology.messages import message as _
from records import evidence
from records.access import Actor, Role, holds
from records.evidence import Evidence, conforms, doubt, fact, finding
from records.fields import valid_on
from records.localisation import sentence
from records.past import Past

Gap = tuple[str, str, str, dt.date | None]  # label, address, detail and day
_AHEAD = dt.timedelta(days=30)


def unvalidated_procedures(has_failed: bool = False) -> Iterator[Gap]:
    """Those in force that have no conclusion, or else those whose method missed its criteria."""
    every = list(MethodValidation.objects.select_related("procedure"))
    for one in Procedure.objects.filter(state=Procedure.State.APPROVED):
        found = validations.standing(one, [own for own in every if own.procedure.code == one.code])
        if found.standing is (evidence.Standing.FINDING if has_failed else evidence.Standing.JUDGEMENT):
            yield str(one), one.get_absolute_url(), sentence(found.text), one.approved_on


def cmc_gaps(standings: list[Standing], *wanted: Support) -> Iterator[Gap]:
    for one in standings:
        if one.support in wanted:
            label, day = one.entry.full_name, one.evidence.made_on if one.evidence else None
            yield label, one.entry.get_absolute_url(), " ".join(map(sentence, one.reasons)), day


def late_replicates(today: dt.date) -> Iterator[Gap]:
    for one in Replicate.objects.filter(state=Replicate.State.PLANNED, due_on__lt=today).select_related("item"):
        yield one.number, one.get_absolute_url(), f"{one.get_kind_display()}: {one.item.code}", one.due_on


def due_in_assurance(user: Actor, today: dt.date) -> Iterator[tuple[dt.date, str, str]]:
    """Day, what and address. A replicate is its operator's, or any technician's, and the quality manager has all."""
    is_quality = holds(user, frozenset({Role.QUALITY}))
    if is_quality or holds(user, Job.writers):
        coming = Replicate.objects.filter(state=Replicate.State.PLANNED, due_on__lte=today + _AHEAD)
        own = coming if is_quality else coming.filter(Q(operator=None) | Q(operator=user.pk))
        for one in own.select_related("item"):
            yield one.due_on, f"{one.item.code}: {one.get_kind_display()}", one.get_absolute_url()
    if is_quality and CmcEvidence.objects.exists():
        for label, url, _detail, _day in cmc_gaps(Capabilities().standings(), Support.FAILS):
            yield today, gettext("CMC not supported: %(line)s") % {"line": label}, url


def method_evidence(procedure: Procedure, then: Past) -> Iterator[Evidence]:
    """As it stood then. A laboratory that kept no validations here may have kept them elsewhere."""
    ids = [one.pk for one in validations.validations_of(procedure)]
    found = validations.standing(procedure, then.rows(MethodValidation, id__in=ids))
    is_kept_here = found.standing is not evidence.Standing.JUDGEMENT or then.versions(MethodValidation).exists()
    yield found if is_kept_here else fact(found.text, procedure)


def cmc_evidence(certificate: Certificate, at_issue: Past) -> Iterator[Evidence]:
    """For each line of the scope that the certificate leaned on, the budget that was on record at its issue."""
    content, lines = certificate.content, dict[ScopeEntry, None]()
    for own in content.inputs.by_channel():
        kinds = covering(kind_of(own.item).scope_line(Particulars(own.item.details, name=own.item.channel)))
        valid = ScopeEntry.objects.filter(valid_on(content.performed_on), item_kind__in=kinds)
        entries = [one for one in valid if one.holds_at(bool(content.place))]
        for point in own.points:
            able = [one for one in entries if one.capability().covers(point.nominal)]
            in_the_cell = [one for one in able if one.fixed_point == point.scope_name]
            lines |= dict.fromkeys(in_the_cell or [one for one in able if not one.fixed_point])
    for entry in lines:
        if not (made := at_issue.rows(CmcEvidence, entry=entry.pk)):
            yield fact(_("No budget for the CMC of “%(line)s” was on record.", line=entry), entry)
            continue
        worst = made[-1].content.worst
        values = {"number": made[-1], "line": entry, "day": made[-1].made_on, "text": said(entry, worst)}
        text = _("%(number)s, of %(day)s, is the budget for “%(line)s”. %(text)s", **values)
        yield (fact if worst.supports else finding)(text, made[-1])


def replicate_evidence(job: Job) -> Iterator[Evidence]:
    for one in Replicate.of_jobs(job).filter(state__in=Replicate.SCORED):
        if worst := one.worst:
            text = _("%(number)s compares it with another job. %(text)s", number=one, text=difference_said(worst))
            yield (conforms if worst.is_satisfactory else doubt)(text, one)


def validity_inputs(since: dt.date, until: dt.date) -> Iterator[tuple[Message, str]]:
    """For the management review, each with the route of its list."""
    scored = list(Replicate.objects.filter(scored_on__range=(since, until)).values_list("state", flat=True))
    late = Replicate.objects.filter(state=Replicate.State.PLANNED, due_on__lt=until).count()
    counts = {"count": len(scored), "failed": scored.count(Replicate.State.UNSATISFACTORY), "late": late}
    yield _("Replicates scored: %(count)s. Unsatisfactory: %(failed)s. Overdue: %(late)s.", **counts), "replicate-list"
    supports = [one.support for one in Capabilities().standings()]
    counts = {"count": len(supports), "failed": supports.count(Support.FAILS), "bare": supports.count(Support.MISSING)}
    text = _("Lines of the scope now: %(count)s. CMC not supported: %(failed)s. Without a budget: %(bare)s.", **counts)
    yield text, "cmcevidence-scope"


def method_inputs(since: dt.date, until: dt.date) -> Iterator[tuple[Message, str]]:
    concluded = MethodValidation.objects.filter(
        concluded_on__range=(since, until), state__in=MethodValidation.CONCLUDED
    )
    states = list(concluded.values_list("state", flat=True))
    text = _(
        "Method validations concluded: %(count)s. Criteria not met: %(failed)s. Procedures now without one: %(bare)s.",
        count=len(states),
        failed=states.count(MethodValidation.State.NOT_MET),
        bare=len(list(unvalidated_procedures())),
    )
    yield text, "methodvalidation-list"
