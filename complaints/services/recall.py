"""From an impact analysis: telling the customers, and starting the replacements."""

from collections import defaultdict
from collections.abc import Iterator

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext, gettext_lazy

from calibration.models import Certificate
from calibration.models.biases import biases
from calibration.services import amendments
from calibration.services.bench import Bench
from calibration.services.working_standards import adopted
from complaints.content import Affected
from complaints.models import HANDLERS, Impact, Letter
from complaints.services.impact import bias_of
from complaints.services.letters import write
from laboratory.models import Organisation
from metrology.messages import message as _
from records.access import Actor
from records.changes import change
from records.errors import Obstacle
from records.services.steps import Step, choice_input, text_input
from records.services.work import Progress, WorkKind

REPLACE = WorkKind("complaints.start_replacements")
WHICH = {
    "significant": gettext_lazy("Those with a result beyond its U, or whose conformity changes"),
    "changed": gettext_lazy("Those with any printed figure that changes"),
    "all": gettext_lazy("All in the list"),
}


def certificates_for(user: Actor, impact: Impact) -> dict[int, Certificate]:
    """As they stand now, without those that the person may not see."""
    certificates = Certificate.visible_to(user).select_related("customer", "replaced_by").defer("content_data")
    return certificates.in_bulk([one.certificate for one in impact.affected])


def _chosen(user: Actor, impact: Impact, which: str, only: str) -> list[Affected]:
    now = certificates_for(user, impact)
    listed = [one for one in impact.affected if one.certificate in now]
    if numbers := {number.strip() for number in only.split(",")} - {""}:
        if unknown := numbers - {one.number for one in listed}:
            raise ValidationError({"only": gettext("%(number)s is not in the list.") % {"number": min(unknown)}})
        return [one for one in listed if one.number in numbers]
    return [one for one in listed if {"significant": one.is_significant, "changed": one.is_changed, "all": True}[which]]


def _tell(user: Actor, impact: Impact, which: str, only: str, text: str) -> None:
    by_customer, told = defaultdict(list), told_of(impact)
    for one in _chosen(user, impact, which, only):
        if one.customer and one.certificate not in told:
            by_customer[one.customer].append(one)
    if not by_customer:
        raise ValidationError({"which": gettext("None of these has a customer who is still to be told.")})
    opening = [_("We have found a fault in our work that bears on the certificates below.")]
    closing = [_("Please review any measurement that relied on them. Until one is replaced, use it with care.")]
    earlier = {pk for other in impact.revisions() for pk in other.told}
    for customer, own in by_customer.items():
        organisation = Organisation.objects.get(pk=customer)
        letter = Letter(kind=Letter.Kind.RESULTS, nonconformity=impact.nonconformity, organisation=organisation)
        revises = [_("These figures take the place of those in our earlier letter.")]
        own_closing = revises * any(one.certificate in earlier for one in own) + closing
        write(user, letter, _("Some of your calibration results are affected"), opening, text, own_closing, own)
        impact.told += [one.certificate for one in own]
    impact.save()


def waits_for(impact: Impact, one: Affected) -> Certificate | None:
    """A working standard must have its own new certificate, in use as its calibration, before its users can."""
    for source in Certificate.objects.filter(pk__in=one.through):
        latest = source
        while latest.replaced_by:
            latest = latest.replaced_by
        is_wrong_too = latest.pk in impact.by_certificate and impact.by_certificate[latest.pk].is_changed
        if latest == source or is_wrong_too or not adopted(latest):
            return latest
    return None


def _can_start(user: Actor, impact: Impact, certificate: Certificate, one: Affected) -> bool:
    step = amendments.amend
    is_free = step.applies_to(certificate) and not any(step.obstacles(user, certificate))
    return is_free and not waits_for(impact, one)


def _corrections(impact: Impact, one: Affected, certificate: Certificate) -> list[dict[str, str]]:
    """The job's own rows, with this analysis's in place of any earlier estimate."""
    rows: list[dict[str, str]] = certificate.job.biases
    kept = [row for row in rows if row["code"] != impact.instrument.code or row["reason"] not in impact.displaced]
    if one.share is None:
        return rows
    if impact.course == Impact.Course.RECORD:
        return kept
    bias = bias_of(impact, impact.instrument.code, one.share)
    own = {"code": bias.code, "celsius": "", "error": "", "relative": "", "reason": bias.origin}
    at = [row["celsius"] for row in sorted(impact.errors_found, key=lambda row: float(row["celsius"] or 0))]
    added = [own | {"celsius": t, "error": f"{error:.6f}"} for t, (_t, error) in zip(at, bias.kelvin, strict=True)]
    for row, (_t, expanded) in zip(added, bias.U_kelvin, strict=False):
        row["U"] = f"{expanded:.6f}"
    relative = {"relative": f"{bias.relative:.12f}", "U": f"{bias.U_relative:.12f}" if bias.U_relative else ""}
    return kept + (added or [own | relative])


def superseded_corrections(bench: Bench) -> Iterator[Obstacle]:
    """Holds a replacement that carries an estimate which a later analysis has changed."""
    job = bench.job
    if not job.amends:
        return
    text = gettext("A later analysis gives another correction. Return and cancel this job, then start from there.")
    for first in Impact.objects.filter(nonconformity__number__in={row["reason"] for row in job.biases}):
        latest = first.superseded_by
        if latest and job.amends.pk in first.recalled and not latest.superseded_by:
            one = latest.by_certificate.get(job.amends.pk)
            due = _corrections(latest, one, job.amends) if one else job.amends.job.biases
            if set(biases(due)) != set(biases(job.biases)):
                yield Obstacle(text, latest.get_absolute_url())


def told_of(impact: Impact) -> set[int]:
    """The certificates whose customers have had these very figures."""
    found = set(impact.told)
    for other in impact.revisions():
        now = impact.by_certificate
        found |= {pk for pk in other.told if pk in now and now[pk].moves == other.by_certificate[pk].moves}
    return found


def start_replacements(impact: Impact, user: Actor | None, progress: Progress) -> None:
    """Each in a change of its own. A second run passes over those that have begun."""
    assert user
    chosen = [one for one in impact.affected if one.certificate in impact.recalled]
    for count, one in enumerate(chosen, 1):
        with change(user, impact.replacement_reason):
            certificate = Certificate.objects.get(pk=one.certificate)
            if _can_start(user, impact, certificate, one):
                rows = _corrections(impact, one, certificate)
                amendments.copy_job(user, certificate, impact.replacement_reason, biases=rows)
        progress(100 * count // len(chosen))


def _replace(user: Actor, impact: Impact, which: str, only: str, reason: str) -> None:
    chosen = [one for one in _chosen(user, impact, which, only) if one.is_changed]
    now = certificates_for(user, impact)
    if not (ready := [one.certificate for one in chosen if _can_start(user, impact, now[one.certificate], one)]):
        text = gettext("None of these can start: it is unchanged, has begun already, or waits for a working standard.")
        raise ValidationError({"which": text})
    begun = [pk for pk in impact.recalled if pk not in now or not amendments.amend.applies_to(now[pk])]
    impact.recalled, impact.replacement_reason = sorted({*begun, *ready}), reason
    impact.save()
    REPLACE.enqueue(user, impact)


def _obstacles(user: Actor, impact: Impact) -> Iterator[Obstacle]:
    yield from impact.closure()
    if later := impact.superseded_by:
        yield Obstacle(gettext("There is a later analysis of this standard."), later.get_absolute_url())


def _selection() -> dict[str, forms.Field]:
    which = choice_input(gettext_lazy("Which certificates"), list(WHICH.items()))
    which.initial = "significant"
    label = gettext_lazy("Or only these numbers, with commas between them")
    return {"which": which, "only": forms.CharField(label=label, required=False, max_length=2000)}


def _is_idle(impact: Impact) -> bool:
    work = REPLACE.latest(impact)
    return bool(impact.affected_data) and not (work and work.is_pending)


notify_customers = Step[Impact](
    name="notify",
    label=gettext_lazy("Notify the customers"),
    done=gettext_lazy("The letters are written."),
    explanation=gettext_lazy("Each customer gets one letter, with its own results as issued and as corrected."),
    roles=HANDLERS,
    offered=lambda impact: bool(impact.affected_data),
    obstacles=_obstacles,
    inputs={**_selection(), "text": text_input(gettext_lazy("What happened, as the customers will read it"))},
    effect=_tell,
)
replace = Step[Impact](
    name="replace",
    label=gettext_lazy("Start the replacements"),
    done=gettext_lazy("Copies of the jobs are on their way to the bench."),
    explanation=gettext_lazy("Each copy carries the correction, and is submitted and approved like any other job."),
    roles=amendments.amend.roles & HANDLERS,
    offered=_is_idle,
    obstacles=_obstacles,
    inputs={**_selection(), "reason": text_input(gettext_lazy("Reason, as the customer will read it"))},
    effect=_replace,
)
