"""Holds, and how they block work until the person named lifts them (ISO/IEC 17025, 7.10.1)."""

from collections.abc import Iterator

from django.db.models import QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from calibration.models import Job
from calibration.services.bench import Bench
from complaints.models import HANDLERS, Hold
from complaints.services.cases import check_unchanged
from laboratory.models import people_with, today
from records.access import MANAGERS, Actor, Role, require
from records.errors import Obstacle, refuse
from records.models import Signature
from records.services.editing import Values, editing, save_record
from records.services.notices import notify
from records.services.signatures import sign
from records.services.steps import Step, password_input, text_input


def in_force(*kinds: Hold.Kind) -> QuerySet[Hold]:
    own = Hold.objects.filter(lifted_on=None, kind__in=kinds or Hold.Kind.values)
    return own.select_related("nonconformity", "instrument", "procedure", "releaser")


def obstacle(hold: Hold) -> Obstacle:
    names: dict[str, object] = {"number": hold.nonconformity, "name": hold.releaser}
    if hold.instrument:
        text = gettext("%(code)s is in quarantine under %(number)s, until %(name)s lifts it.")
        names["code"] = hold.instrument.code
    elif hold.procedure:
        text = gettext("Work by %(code)s is stopped under %(number)s, until %(name)s lifts the stop.")
        names["code"] = hold.procedure.code
    else:
        text = gettext("The certificate is held under %(number)s, until %(name)s lifts the hold.")
    return Obstacle(text % names, hold.get_absolute_url())


def quarantines() -> dict[int, Obstacle]:
    return {hold.instrument_id: obstacle(hold) for hold in in_force(Hold.Kind.EQUIPMENT) if hold.instrument_id}


def _puts_it_right(job: Job, hold: Hold) -> bool:
    """A replacement that the same case has started, and that only computes the old readings again."""
    if not job.amends or (job.performed_on, job.last_day) != (job.amends.job.performed_on, job.amends.job.last_day):
        return False
    return any(job.amends_id in recalled for recalled in hold.nonconformity.impacts.values_list("recalled", flat=True))


def holds_on_work(bench: Bench) -> Iterator[Obstacle]:
    job = bench.job
    for hold in in_force(Hold.Kind.EQUIPMENT, Hold.Kind.PROCEDURE):
        applies = hold.procedure.code == job.procedure.code if hold.procedure else hold.instrument in bench.calibrations
        if applies and not _puts_it_right(job, hold):
            yield obstacle(hold)


def holds_on_issue(bench: Bench) -> Iterator[Obstacle]:
    return (obstacle(hold) for hold in in_force(Hold.Kind.CERTIFICATES) if hold.job_id in (None, bench.job.pk))


def _tell_the_bench(user: Actor, hold: Hold, subject: StrOrPromise) -> None:
    people = {*people_with(frozenset({Role.TECHNICIAN, Role.SIGNATORY})), hold.releaser, hold.nonconformity.owner}
    told = [person for person in people if person.pk != user.pk and Hold.visible_to(person).filter(pk=hold.pk).exists()]
    notify(told, lambda: (f"{subject} · {hold}", hold.nonconformity.title), hold.get_absolute_url())


def save_hold(user: Actor, record: Hold, values: Values, *, version: int | None = None, reason: str = "") -> Hold:
    """Afterwards only who may lift it can change, and only a manager changes that."""
    with editing(user, record, version, reason) as hold:
        is_new = hold._state.adding
        if not is_new:
            require(user, MANAGERS)
        check_unchanged(hold, values, "nonconformity", "kind", *Hold.LINKS.values())
        saved = save_record(user, hold, values, reason=reason)
        refuse(saved.closure())
        if is_new:
            _tell_the_bench(user, saved, _("Hold placed"))
        return saved


def _only_the_releaser(user: Actor, hold: Hold) -> Iterator[Obstacle]:
    if user.pk != hold.releaser_id:
        yield Obstacle(gettext("Only %(name)s may lift it.") % {"name": hold.releaser})


def _lift(user: Actor, hold: Hold, reason: str) -> None:
    hold.lifted_on = today()
    hold.save()
    sign(user, hold.nonconformity, Signature.Meaning.APPROVED, reason)
    _tell_the_bench(user, hold, _("Hold lifted"))


lift = Step[Hold](
    name="lift",
    label=_("Lift"),
    done=_("The hold is lifted."),
    roles=HANDLERS,
    offered=lambda hold: not hold.lifted_on,
    obstacles=_only_the_releaser,
    inputs={"reason": text_input(_("Grounds for resuming work")), "password": password_input()},
    effect=_lift,
)
