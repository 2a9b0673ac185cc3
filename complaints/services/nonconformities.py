"""Nonconforming work: how it opens by itself, and its way to closure (ISO/IEC 17025, 7.10)."""

from collections.abc import Callable, Iterator

from django import forms
from django.utils import translation
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calibration.models import Certificate
from calibration.services import trips
from complaints.models import HANDLERS, Nonconformity
from complaints.services.cases import actions_of, finish, open_case
from complaints.services.recall import told_of
from instruments.models import Check, Instrument
from laboratory.models import Laboratory
from metrology.proficiency.results import Score
from metrology.rounding import round_to_place
from records.access import Actor
from records.errors import Obstacle
from records.localisation import figure
from records.measured import measurand_of
from records.models import Record, Signature
from records.services.signatures import sign
from records.services.steps import Step, choice_input, password_input, text_input


def open_by_itself(source: Record, compose: Callable[[], tuple[str, str]], **values: object) -> None:
    """In the laboratory's language, and once for as long as it is open."""
    if not Nonconformity.arising_from(source).filter(closed_on=None).exists():
        with translation.override(Laboratory.current().language):
            title, description = compose()
        open_case(None, Nonconformity(title=title[:200], description=description, **values), source)


def _after_a_trip(record: Record, instrument: Instrument) -> str:
    if not (trip := trips.ended_by(record) if isinstance(record, Check) else None):
        return ""
    numbers = ", ".join(trips.jobs_of(trip, instrument).values_list("number", flat=True))
    text = gettext("It had been on the trip %(trip)s. The jobs that used it there: %(numbers)s.")
    return "\n" + text % {"trip": trip, "numbers": numbers or "—"}


def standard_failed(
    sender: object, record: Record, instrument: Instrument, why: Callable[[], str], **kwargs: object
) -> None:
    def compose() -> tuple[str, str]:
        return gettext("%(code)s missed its limits") % {"code": instrument.code}, why() + _after_a_trip(
            record, instrument
        )

    open_by_itself(record, compose, instrument=instrument)


def scored_badly(sender: object, record: Record, scores: list[Score], **kwargs: object) -> None:
    def line(score: Score) -> str:
        En = "" if score.En is None else f": En = {figure(round_to_place(score.En, -2))}"
        return f"{figure(score.result.point)} {measurand_of(record).symbol}{En}"

    def compose() -> tuple[str, str]:
        return gettext("Unsatisfactory result in %(round)s") % {"round": record}, "\n".join(map(line, scores))

    open_by_itself(record, compose)


def _evaluate(user: Actor, case: Nonconformity, significance: str, decision: str, may_recur: bool) -> None:
    case.significance, case.decision, case.may_recur = significance, decision, may_recur
    case.save()
    sign(user, case, Signature.Meaning.REVIEWED)


def _unrecalled(case: Nonconformity) -> Iterator[Obstacle]:
    impacts = [impact for impact in case.impacts.all() if not impact.superseded_by]
    if case.decision == Nonconformity.Decision.RECALL and case.instrument and not impacts:
        yield Obstacle(gettext("Results are recalled, so analyse which certificates leaned on the equipment."))
    for impact in impacts:
        if not impact.is_ready:
            yield Obstacle(gettext("An impact analysis has no result yet."), impact.get_absolute_url())
        significant, told = [one for one in impact.affected if one.is_significant], told_of(impact)
        now = Certificate.objects.only("state").in_bulk([one.certificate for one in significant])
        wrong = [one for one in significant if now[one.certificate].state == Certificate.State.VALID]
        if wrong and case.decision == Nonconformity.Decision.REPEAT:
            text = gettext("The decision says that no wrong result went out, and the analysis shows that one did.")
            yield Obstacle(text, impact.get_absolute_url())
        if count := sum(bool(one.customer) and one.certificate not in told for one in wrong):
            text = gettext(
                "Certificates that are significantly affected, and whose customer has not been told: %(count)s."
            )
            yield Obstacle(text % {"count": count}, impact.get_absolute_url())
        if wrong and case.decision == Nonconformity.Decision.RECALL:
            text = gettext(
                "Certificates that are significantly affected, and not yet replaced or withdrawn: %(count)s."
            )
            yield Obstacle(text % {"count": len(wrong)}, impact.get_absolute_url())


def _closing_obstacles(user: Actor, case: Nonconformity) -> Iterator[Obstacle]:
    for hold in case.holds.filter(lifted_on=None):
        yield Obstacle(gettext("“%(hold)s” has not been lifted.") % {"hold": hold})
    source = case.source_for(None)
    if case.may_recur and not any(
        action.is_planned for one in filter(None, [case, source]) for action in actions_of(one)
    ):
        yield Obstacle(gettext("It could recur, so it needs a corrective action that is planned."))
    yield from _unrecalled(case)


def _close(user: Actor, case: Nonconformity, who_was_told: str) -> None:
    case.who_was_told = who_was_told
    sign(user, case, Signature.Meaning.APPROVED)
    finish(case)


def _reopen(user: Actor, case: Nonconformity, reason: str) -> None:
    case.closed_on = None
    case.save()


evaluate = Step[Nonconformity](
    name="evaluate",
    label=_("Evaluate"),
    done=_("The evaluation is on record."),
    roles=HANDLERS,
    transition="evaluate",
    inputs={
        "significance": text_input(_("Significance, and effect on earlier results")),
        "decision": choice_input(_("Decision"), Nonconformity.Decision.choices),
        "may_recur": forms.BooleanField(label=_("It could recur, or puts the system in doubt"), required=False),
    },
    effect=_evaluate,
    is_main=True,
)
close = Step[Nonconformity](
    name="close",
    label=_("Close the case"),
    done=_("It is closed."),
    explanation=_("Think of customers and of the accreditation body."),
    roles=HANDLERS,
    transition="close",
    obstacles=_closing_obstacles,
    inputs={"who_was_told": text_input(_("Who was told, or why nobody need be")), "password": password_input()},
    effect=_close,
    is_main=True,
)
reopen = Step[Nonconformity](
    name="reopen",
    label=_("Evaluate again"),
    done=_("It is back under evaluation."),
    roles=HANDLERS,
    transition="reopen",
    inputs={"reason": text_input(_("Reason"))},
    effect=_reopen,
)

STEPS = (reopen, evaluate, close)
