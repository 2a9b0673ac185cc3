"""A participant's results: the draft, its submission, and later versions."""

import datetime as dt
from collections.abc import Iterator
from functools import partial

from django.core.exceptions import ValidationError
from django.utils.formats import date_format
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from laboratory.models import today
from proficiency.models import Participant, Round, Submission, Visit
from proficiency.models.round import COORDINATORS
from proficiency.route import Route
from proficiency.services.collusion import undertaking_obstacles
from proficiency.services.notices import tell, tell_coordinator
from proficiency.services.participants import coordinates, not_own, require_own
from records import clock
from records.access import Actor
from records.errors import Obstacle, Stale, refuse
from records.localisation import validating
from records.services.editing import Values, acting_on, assign, store
from records.services.files import Upload, keep_file
from records.services.steps import Step, text_input
from records.trail import checksum
from tabular.measured import read_measured


def table_rows(table: Upload, round: Round, day: dt.date | None = None) -> list[dict[str, str]]:
    """Of a table that has the points of several days, those of `day`."""
    with validating(table.field):
        read = partial(read_measured, table.content, quantity=round.quantity, unit=round.measurand.symbol)
        found = read().results
        if day and len({one.point for one in found}) < len(found):
            dated = read(is_dated=True).results
            found = [one for one in dated if one.day == day] or found
    return [{"nominal": one.point, "value": f"{one.value:f}", "U": f"{one.U:f}", "k": f"{one.k:f}"} for one in found]


def stay_of(participant: Participant) -> Visit | None:
    """The one for which it can give results: the standard has arrived, and the loop is not to be repeated."""
    return participant.visits.exclude(loop__decision="repeated").exclude(handovers=None).last()


def latest(participant: Participant) -> Submission | None:
    """A draft, if there is one."""
    visit = stay_of(participant)
    return visit.submissions.last() if visit else None


def submitted(route: Route) -> dict[int, Submission]:
    """By participant: the version that stands."""
    stays = [visit.pk for visit in route.stays.values()]
    own = Submission.objects.filter(visit__in=stays, participant__state=Participant.State.ENROLLED).exclude(
        submitted_at=None
    )
    return {one.participant_id: one for one in own.select_related("participant", "visit__loop__standard__instrument")}


def is_first(submission: Submission) -> bool:
    """With a `change_reason`, it was let in late and changes nothing."""
    return not submission.visit.submissions.filter(number__lt=submission.number).exists()


def unsent_changes(round: Round) -> list[Participant]:
    """Those who were allowed a change and have not submitted it."""
    drafts = Submission.objects.filter(participant__round=round, submitted_at=None).exclude(change_reason="")
    return [one.participant for one in drafts.exclude(visit__loop__decision="repeated")]


def entry_obstacles(user: Actor, participant: Participant) -> Iterator[Obstacle]:
    round, own = participant.round, latest(participant)
    if not participant.is_enrolled or not stay_of(participant):
        yield Obstacle(gettext("Results can be entered once the receipt of the travelling standard is confirmed."))
    elif own and (obstacle := own.frozen()):
        yield obstacle
    elif round.is_published and not (own and own.change_reason and coordinates(user, round)):
        yield Obstacle(gettext("The assigned values are known, so only the coordinator can correct a result."))
    elif not round.is_in(*Round.COLLECTING) and not (own and own.change_reason and not round.cancelled_on):
        yield Obstacle(gettext("The time for results has ended. Ask the coordinator."))


def save_results(user: Actor, record: Participant, values: Values, *, version: int | None = None) -> Submission:
    """As a draft. `values` may have a `table` in place of `results`, and a `certificate`. `version` is the draft's."""
    values = dict(values)
    table, certificate = values.pop("table", None), values.pop("certificate", None)
    if table:
        values["results"] = table_rows(table, record.round)
    with acting_on(user, record, Participant.writers) as participant:
        require_own(user, participant)
        refuse(entry_obstacles(user, participant))
        draft = latest(participant) or _new_version(participant)
        if version is not None and version != draft.version:
            raise Stale(draft.version)
        assign(draft, values)
        store(draft)
        _check_day(draft)
        if table:
            keep_file(user, draft, table.name, table.content, "results")
        if certificate:
            draft.certificate = keep_file(user, draft, certificate.name, certificate.content, "certificate")
            draft.save()
        return draft


def _new_version(participant: Participant, **values: object) -> Submission:
    return Submission(
        participant=participant, visit=stay_of(participant), number=participant.submissions.count() + 1, **values
    )


def _check_day(draft: Submission) -> None:
    days = [handover.day for handover in draft.visit.handovers.all()]
    first, last = days[0], days[1] if len(days) > 1 else today()
    if draft.measured_on and not first <= draft.measured_on <= last:
        text = gettext("You had the standard from %(first)s to %(last)s.")
        raise ValidationError({"measured_on": text % {"first": date_format(first), "last": date_format(last)}})


def fingerprint(submission: Submission) -> str:
    """For the receipt: of everything that was sent."""
    file = submission.certificate.sha256 if submission.certificate else ""
    return checksum([submission.measured_on, submission.method, submission.results, submission.remarks, file])


def _has_draft(participant: Participant) -> bool:
    own = latest(participant)
    return bool(own and not own.submitted_at)


def _submission_obstacles(user: Actor, participant: Participant) -> Iterator[Obstacle]:
    yield from not_own(user, participant)
    yield from entry_obstacles(user, participant)
    yield from undertaking_obstacles(participant)
    draft = latest(participant)
    if draft and not (draft.results and draft.measured_on):
        yield Obstacle(gettext("Give the date of the measurement and at least one result."), participant.url("results"))


def _submit(user: Actor, participant: Participant) -> None:
    draft = latest(participant)
    assert draft
    _check_day(draft)
    draft.submitted_at, draft.submitted_by_id = clock.now(), user.pk
    draft.save()
    tell(participant, lambda: (gettext("your results have been received"), f"{draft}\nSHA-256 {fingerprint(draft)}"))
    if participant.is_own(user):
        tell_coordinator(
            participant.round,
            lambda: (gettext("results have come in"), participant.name),
            participant.get_absolute_url(),
        )


def _may_reopen(participant: Participant) -> bool:
    if not participant.is_enrolled or participant.round.cancelled_on or not stay_of(participant):
        return False
    own = latest(participant)
    is_late = not participant.round.is_in(*Round.COLLECTING) and not (own and own.change_reason)
    return bool(own and own.submitted_at) or is_late


def _reopen(user: Actor, participant: Participant, reason: str) -> None:
    require_own(user, participant)
    own = latest(participant)
    if own is None or own.submitted_at:
        names = ("measured_on", "method", "results", "remarks", "certificate") if own else ()
        own = _new_version(participant, **{name: getattr(own, name) for name in names})
    own.change_reason = reason
    own.save()
    if not participant.round.is_published:
        subject = _("you may still submit your results") if is_first(own) else _("you may change your results")
        tell(participant, lambda: (str(subject), reason))


def _only_coordinator(user: Actor, participant: Participant) -> Iterator[Obstacle]:
    if not coordinates(user, participant.round):
        yield Obstacle(gettext("Only a coordinator of this round can do this."))


submit = Step[Participant](
    name="submit",
    label=_("Submit the results"),
    done=_("The results are submitted. The receipt is below."),
    explanation=_("After this they can be changed only with the coordinator's consent."),
    roles=Participant.writers,
    offered=_has_draft,
    obstacles=_submission_obstacles,
    effect=_submit,
    asks_first=True,
    is_main=True,
)
reopen = Step[Participant](
    name="reopen",
    label=_("Allow a change of results"),
    done=_("A new version can be entered."),
    explanation=_(
        "The earlier version stays on record, and counts until the new one is submitted. The participant reads the "
        "reason. After the draft report only a coordinator can enter the change, and the report says so."
    ),
    roles=COORDINATORS,
    offered=_may_reopen,
    obstacles=_only_coordinator,
    inputs={"reason": text_input(_("Reason"))},
    effect=_reopen,
)
