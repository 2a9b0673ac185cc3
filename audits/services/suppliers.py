"""What the suppliers' records give to readiness and to the management review."""

import datetime as dt
from collections.abc import Iterator

from django.utils.translation import gettext

from calibration.models import Subcontract
from instruments.models import Calibration, Instrument, Supplier, SupplierEvaluation
from instruments.services.supplier_competence import OutsideWork, work_behind
from instruments.services.suppliers import performance, standing
from metrology.messages import Message
from metrology.messages import message as _
from proficiency.models import ExternalRound, Reference, Round
from proficiency.services.outside_work import work_of_provider, work_of_reference
from records.access import Actor
from records.localisation import sentence
from records.models import Record
from records.queries import with_answers

Line = tuple[str, str, str, dt.date | None]  # label, address, detail and day


def evaluations_due(today: dt.date) -> Iterator[Line]:
    for supplier in Supplier.register():
        if standing(supplier, today) in ("unevaluated", "lapsed"):
            last = supplier.evaluation_on(today)
            detail = gettext("Review overdue") if last else gettext("Not evaluated")
            yield supplier.name, supplier.get_absolute_url(), detail, last.review_due if last else None


def _relied_on(user: Actor, today: dt.date) -> Iterator[tuple[Record, OutsideWork | None]]:
    """The calibrations in force, the references of open rounds, and our participation in the last year."""
    in_force = Calibration.objects.filter(
        is_void=False, due_on__gte=today, instrument__state=Instrument.State.IN_SERVICE
    )
    for calibration in {
        one.instrument_id: one for one in in_force.select_related("instrument", "supplier").reverse()
    }.values():
        yield calibration, work_behind(calibration)
    references = Reference.visible_to(user).filter(is_void=False, certificate=None, round__cancelled_on=None)
    for reference in references.exclude(round__state=Round.State.CLOSED):
        yield reference, work_of_reference(reference)
    for round in ExternalRound.objects.filter(is_void=False, day__range=(today - dt.timedelta(365), today)):
        yield round, work_of_provider(round)


def unproven_work(user: Actor, today: dt.date, is_registered: bool) -> Iterator[Line]:
    """By suppliers in the register, or else by those that it lacks. What was answered is settled."""
    for record, work in _relied_on(user, today):
        if work and bool(work.supplier) == is_registered:
            queries = with_answers(record, (one.query("") for one in work.shortfalls()))
            if said := " ".join(sentence(one.message) for one in queries if one.is_open):
                yield str(record), record.get_absolute_url(), said, work.day


def suppliers_in_period(since: dt.date, until: dt.date) -> Iterator[tuple[Message, str]]:
    if not (register := Supplier.register()):
        yield _("No supplier is on record."), "supplier-list"
        return
    made = SupplierEvaluation.objects.filter(is_void=False, evaluated_on__range=(since, until))
    standings = [standing(one, until) for one in register]
    counts = {
        "approved": standings.count("approved"),
        "due": standings.count("lapsed") + standings.count("unevaluated"),
        "made": len(made),
        "refused": sum(not one.approves for one in made),
    }
    text = _(
        "Suppliers approved at the end: %(approved)s. Awaiting evaluation: %(due)s. "
        "Evaluations made: %(made)s, of which unfavourable: %(refused)s.",
        **counts,
    )
    yield text, "supplier-list"
    shown = [performance(one, since, until) for one in register]
    counts = {name: sum(getattr(one, name) for one in shown) for name in ("deliveries", "late", "rejected")}
    text = _(
        "Deliveries by suppliers: %(deliveries)s. Late: %(late)s. Rejected: %(rejected)s. "
        "Subcontractors' certificates released: %(released)s.",
        released=Subcontract.objects.filter(released_on__range=(since, until)).count(),
        **counts,
    )
    yield text, "supplier-list"
