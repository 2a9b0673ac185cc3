"""A round's plan, and the steps that take it through its phases."""

import datetime as dt
from collections.abc import Iterator
from functools import partial

from django.core.exceptions import ValidationError
from django.utils.formats import date_format
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calibration.content import Approval
from calibration.services.issuing import sign_approval
from laboratory.models import Act, Laboratory, today
from laboratory.services.authorisations import authorised, lacking
from laboratory.services.seal import seal_obstacles
from proficiency.models import Participant, Remark, Round, RoundDocument
from proficiency.models.round import AUTHORISERS, COORDINATORS, LIMITS_FOR_HUMIDITY
from proficiency.route import Route
from proficiency.services import custody, documents, names, reports, schedule, signing, standards
from proficiency.services.evaluation import EVALUATE, Standing
from proficiency.services.notices import tell_all
from proficiency.services.own_results import tell_if_unsatisfactory
from proficiency.services.participants import has_accepted
from proficiency.services.stability import undecided
from proficiency.services.submissions import submitted
from records.access import Actor
from records.errors import Obstacle
from records.services.editing import Values, assign, editing, store
from records.services.numbers import next_number
from records.services.steps import Step, date_input, password_input, text_input

State = Round.State
Kind = RoundDocument.Kind


def save_round(user: Actor, record: Round, values: Values, *, version: int | None = None, reason: str = "") -> Round:
    with editing(user, record, version, reason) as round:
        if round._state.adding:
            round.number, round.coordinator_id = next_number("round", "ILC", today()), user.pk
            values = {**LIMITS_FOR_HUMIDITY, **values} if values.get("air_celsius") else values
        before = round.quantity
        assign(round, values)
        if round.pk and round.participants.filter(staff_member=round.coordinator_id).exists():
            raise ValidationError({"coordinator": gettext("Someone who runs this round cannot take part in it.")})
        if round.pk and round.quantity != before and round.references.filter(is_void=False).exists():
            text = gettext("The reference measurements have the other sign. Mark them as entered by mistake first.")
            raise ValidationError({"quantity": text})
        store(round)
        signing.tell_of_plan(user, round)
        return round


def _is_live(round: Round) -> bool:
    return not round.cancelled_on


def _authoriser_obstacles(user: Actor, round: Round) -> Iterator[Obstacle]:
    is_own = user.pk == round.coordinator_id and (laboratory := Laboratory.current()).second_person_required
    others = [one.name for one in authorised(AUTHORISERS, Act.ROUNDS, today()) if one.pk != user.pk]
    if is_own and others:
        text = gettext("You coordinate this round, so another authorised person must sign: %(names)s.")
        yield Obstacle(text % {"names": ", ".join(others)})
    elif is_own:
        text = gettext(
            "You coordinate this round, so another authorised person must sign. "
            "A one-person laboratory can switch that off in its settings."
        )
        yield Obstacle(text, laboratory.get_absolute_url())
    else:
        yield from lacking(user, Act.ROUNDS, today())


def _signed(user: Actor, round: Round) -> Approval:
    return sign_approval(user, round, round.number, user.pk == round.coordinator_id)


def _approve(user: Actor, round: Round) -> None:
    approval, revision = _signed(user, round), documents.next_revision(round, Kind.PROTOCOL)
    for language in sorted({round.language, *(one.language for one in round.participants.all())}):
        documents.issue_plan(user, round, language, approval, revision)
    tell_all(
        round, lambda: (gettext("the protocol has been revised"), gettext("Please read it, and accept it again.")), True
    )


def _standard_obstacles(user: Actor, round: Round) -> Iterator[Obstacle]:
    if round.standard:
        yield from standards.unmet(round.standard)
    else:
        yield Obstacle(gettext("Choose, characterise and accept a travelling standard."), round.url("standard"))


def _enrolment_obstacles(user: Actor, round: Round) -> Iterator[Obstacle]:
    count = round.participants.filter(state=Participant.State.ENROLLED).count()
    if count < round.fewest_participants:
        text = gettext("The plan needs %(least)s participants, and %(count)s have enrolled.")
        yield Obstacle(text % {"least": round.fewest_participants, "count": count}, round.url("participants"))


def _replan(user: Actor, round: Round, first_day: dt.date | None, reason: str) -> None:
    route = Route(round)
    if first_day and not today() <= first_day <= today() + dt.timedelta(3650):
        raise ValidationError({"first_day": gettext("Choose a day from today on, within ten years.")})
    schedule.plan_stays(round, first_day or schedule.earliest_day(route))


def _start_obstacles(user: Actor, round: Round) -> Iterator[Obstacle]:
    yield from _enrolment_obstacles(user, round)
    yield from _standard_obstacles(user, round)
    yield from custody.unmeasured(round)
    for one in schedule.clashes(Route(round)):
        yield Obstacle(
            gettext("%(name)s has no dates that suit it. Plan again.") % {"name": one.name}, round.url("circulation")
        )
    for one in round.participants.filter(state=Participant.State.ENROLLED):
        if not has_accepted(one):
            yield Obstacle(
                gettext("%(name)s has not accepted the revised protocol.") % {"name": one.name}, one.get_absolute_url()
            )


def _start(user: Actor, round: Round) -> None:
    for visit in Route(round).pending:
        schedule.tell_dates(visit)


def _end_obstacles(user: Actor, round: Round) -> Iterator[Obstacle]:
    route, address = Route(round), round.url("circulation")
    if route.pending or schedule.clashes(route):
        yield Obstacle(gettext("Some participants have not had the standard yet."), address)
    elif not route.is_home:
        yield Obstacle(gettext("The standard is not back at the reference laboratory."), address)
    if route.halt:
        yield Obstacle(gettext("A halt awaits your decision."), address)


def missing_results(round: Round) -> list[Participant]:
    given = submitted(Route(round))
    return [one for one in round.participants.filter(state=Participant.State.ENROLLED) if one.pk not in given]


def _close_results(user: Actor, round: Round, reason: str) -> None:
    if missing_results(round) and not reason:
        raise ValidationError({"reason": gettext("Results are missing. Say why you close without them.")})


def _write(user: Actor, round: Round, comments: str, recommendations: str) -> None:
    round.comments, round.recommendations = comments, recommendations
    round.save()
    signing.tell_if_ready(user, round)


def _report_obstacles(user: Actor, round: Round) -> Iterator[Obstacle]:
    yield from signing.unready(Standing(round))
    yield from seal_obstacles()
    yield from _authoriser_obstacles(user, round)


def _unanswered(user: Actor, round: Round) -> Iterator[Obstacle]:
    for one in Remark.objects.filter(participant__round=round, answer=""):
        yield Obstacle(gettext("Answer “%(remark)s” first.") % {"remark": one}, one.get_absolute_url())


def _final_obstacles(user: Actor, round: Round) -> Iterator[Obstacle]:
    yield from _unanswered(user, round)
    yield from _report_obstacles(user, round)


def _publish(kind: Kind, user: Actor, round: Round, reason: str = "", impact: str = "") -> None:
    report = reports.publish(user, round, kind, _signed(user, round), reason, impact)

    def compose() -> tuple[str, str]:
        which = {"kind": report.get_kind_display(), "number": report}
        text = reason
        if kind == Kind.DRAFT and round.comments_until:
            text = gettext("You can comment or appeal until %(day)s.") % {"day": date_format(round.comments_until)}
        return gettext("%(kind)s %(number)s is published") % which, text

    tell_all(round, compose)
    for ours in round.participants.exclude(staff_member=None) if kind == Kind.FINAL else ():
        tell_if_unsatisfactory(user, ours, reports.own_scores(ours))


def _publish_final(user: Actor, round: Round, reason: str) -> None:
    if round.comments_until and today() <= round.comments_until and not reason:
        text = gettext("Participants may comment until %(day)s. Say why the report comes sooner.")
        raise ValidationError({"reason": text % {"day": date_format(round.comments_until)}})
    _publish(Kind.FINAL, user, round, reason)


def _cancel(user: Actor, round: Round, reason: str) -> None:
    round.cancelled_on = today()
    round.save()
    tell_all(round, lambda: (gettext("the round is cancelled"), gettext("The coordinator will be in touch.")), True)


def _has_stalled(round: Round) -> bool:
    work = documents.printing(round)
    return bool(work and not work.is_pending)


_SIGNING = {"password": password_input()}
_step = partial(Step[Round], roles=COORDINATORS, offered=_is_live)

approve = _step(
    name="approve",
    label=_("Approve the plan"),
    done=_("The plan is approved. The protocol and the instructions are being made."),
    explanation=_(
        "Your password is your signature. The points, the sign, the assigned value and the scoring are then fixed."
    ),
    roles=AUTHORISERS,
    transition="approve",
    obstacles=_authoriser_obstacles,
    inputs=_SIGNING,
    effect=_approve,
    is_main=True,
)
reopen_plan = _step(
    name="reopen-plan",
    label=_("Reopen the plan"),
    done=_("The plan can be edited, and needs approval again."),
    explanation=_("Those who have enrolled will have to accept the revised protocol."),
    transition="reopen_plan",
    inputs={"reason": text_input(_("Reason"))},
    effect=lambda user, round, reason: signing.tell_of_plan(user, round),
)
open_enrolment = _step(
    name="open-enrolment",
    label=_("Open enrolment"),
    done=_("You can invite the participants."),
    transition="open_enrolment",
    obstacles=_standard_obstacles,
    effect=documents.name_the_standard,
    is_main=True,
)
propose = _step(
    name="schedule",
    label=_("Propose the schedule"),
    done=_("This is the proposed schedule. Participants are told when the circulation starts."),
    transition="schedule",
    obstacles=_enrolment_obstacles,
    effect=lambda user, round: schedule.plan_stays(round, max(round.starts_on, today())),
    is_main=True,
)
replan = _step(
    name="replan",
    label=_("Plan again"),
    done=_("The stays that have not begun are planned again."),
    explanation=_("The order is kept as far as the participants' dates allow. Those whose dates move are told."),
    offered=lambda round: round.is_in(State.SCHEDULE, State.CIRCULATION),
    inputs={
        "first_day": date_input(_("The next stay can begin on"), required=False),
        "reason": text_input(_("Reason"), required=False),
    },
    effect=_replan,
)
start = _step(
    name="start",
    label=_("Start the circulation"),
    done=_("The participants have been told their dates."),
    transition="circulate",
    obstacles=_start_obstacles,
    effect=_start,
    is_main=True,
)
end_circulation = _step(
    name="end-circulation",
    label=_("End the circulation"),
    done=_("The circulation has ended."),
    transition="end_circulation",
    obstacles=_end_obstacles,
    is_main=True,
)
close_results = _step(
    name="close-results",
    label=_("Close the results"),
    done=_("No more results are taken. Judge the standard's stability."),
    transition="close_results",
    inputs={"reason": text_input(_("Reason, if results are missing"), required=False)},
    effect=_close_results,
    is_main=True,
)
score = _step(
    name="score",
    label=_("Assign values and score"),
    done=_("The round is being evaluated."),
    transition="score",
    obstacles=lambda user, round: undecided(Route(round)),
    effect=EVALUATE.enqueue,
    is_main=True,
)
evaluate = _step(
    name="evaluate",
    label=_("Evaluate again"),
    done=_("The round is being evaluated."),
    offered=lambda round: round.is_in(State.SCORING, *Round.PUBLISHED),
    effect=EVALUATE.enqueue,
)
write = _step(
    name="comments",
    label=_("Write the comments"),
    done=_("Saved."),
    explanation=_("They are printed in the next report, after a count of the results. Use codes, never names."),
    offered=lambda round: round.is_in(State.SCORING, *Round.PUBLISHED),
    inputs={
        "comments": text_input(_("Comments on performance"), required=False),
        "recommendations": text_input(_("Recommendations"), required=False),
    },
    effect=_write,
)
publish_draft = _step(
    name="publish-draft",
    label=_("Publish the draft report"),
    done=_("The draft report is published."),
    explanation=_("Your password is your signature. Participants then see the assigned values and their scores."),
    roles=AUTHORISERS,
    transition="publish_draft",
    obstacles=_report_obstacles,
    inputs=_SIGNING,
    effect=partial(_publish, Kind.DRAFT),
    is_main=True,
)
publish_final = _step(
    name="publish-final",
    label=_("Publish the final report"),
    done=_("The final report is published, with a confidential one for each participant."),
    explanation=_("Your password is your signature. The report lists any score that has changed since the draft."),
    roles=AUTHORISERS,
    transition="publish_final",
    obstacles=_final_obstacles,
    inputs={"reason": text_input(_("Remark to print, on changes or an early date"), required=False), **_SIGNING},
    effect=_publish_final,
    is_main=True,
)
amend = _step(
    name="amend",
    label=_("Amend the report"),
    done=_("The new revision is published."),
    explanation=_("A new revision of every report names the earlier one, which stays. Correct and evaluate first."),
    roles=AUTHORISERS,
    offered=lambda round: round.is_in(State.FINAL, State.CLOSED),
    obstacles=_report_obstacles,
    inputs={"reason": text_input(_("Reason")), "impact": text_input(_("Effect on the other participants")), **_SIGNING},
    effect=partial(_publish, Kind.FINAL),
)
close = _step(
    name="close",
    label=_("Close the round"),
    done=_("The round is closed."),
    explanation=_("It cannot be opened again. Its report can still be amended."),
    transition="close",
    obstacles=_unanswered,
    asks_first=True,
    is_main=True,
)
cancel = _step(
    name="cancel",
    label=_("Cancel the round"),
    done=_("The round is cancelled."),
    explanation=_("Its number and records stay. It cannot be opened again."),
    offered=lambda round: _is_live(round) and not round.is_published,
    inputs={"reason": text_input(_("Reason"))},
    effect=_cancel,
)
make_pdfs = _step(
    name="make-pdfs",
    label=_("Make the PDFs"),
    done=_("The PDFs are being made."),
    offered=_has_stalled,
    effect=documents.PRINT_ALL.enqueue,
)

STEPS = (
    *(cancel, reopen_plan, make_pdfs, replan, write, evaluate, amend, names.uncover),
    *(
        approve,
        open_enrolment,
        propose,
        start,
        end_circulation,
        close_results,
        score,
        publish_draft,
        publish_final,
        close,
    ),
)
