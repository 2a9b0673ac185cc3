"""What the records can say about a request (ISO/IEC 17025, 7.1.1). A person concludes."""

import datetime as dt
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from typing import Any

from calibration.models import Certificate, Job, Procedure, Request, RequestItem
from calibration.models.contributions import extra
from calibration.offer_content import OfferedPoint, ReviewedItem, ReviewedPoint
from calibration.services.inputs import items_of, scope_for, treatments
from calibration.services.issuing import SIGNATORIES
from calibration.services.item_history import Earlier, item_history, usual_uncertainty
from calibration.services.procedures import only_procedure
from calibration.services.requests.item_terms import ItemTerm, ItemTerms, basis
from calibration.services.requests.subcontract_review import review_subcontract, subcontract_of
from instruments.kinds.kind import AIR_CHANNEL, Particulars
from instruments.services.inventory import Inventory
from laboratory.models import Act, Laboratory
from laboratory.services.authorisations import authorised
from metrology.budget import Budget
from metrology.comparison import inputs
from metrology.comparison.forecast import Equipment, best_point, forecast, setups
from metrology.comparison.inputs import Comparison, Point, Unit
from metrology.conformity import Verdict, decide
from metrology.coverage import CoverageRule
from metrology.editions import EDITIONS, LATEST
from metrology.humidity import Phase
from metrology.messages import Message, in_celsius
from metrology.messages import message as _
from metrology.quantities import normal
from metrology.ranges import Range
from metrology.rounding import Rounding, reported_uncertainty, round_to_place, round_uncertainty
from metrology.scope import cmc_at

MARGIN = 1.2  # an offer leaves room for the scatter that no forecast knows
_LEAST_RATIO = 3  # of the tolerance to U
_USUAL_WAIT = dt.timedelta(days=30)
_IDENTIFYING = ("id", "version", "created_at", "item", "item_code", "instrument", "code", "serial_number")


@dataclass(frozen=True)
class _Choice:
    setup: Comparison
    points: dict[Decimal, Point]
    budgets: dict[Decimal, Budget]  # of the points that it can measure

    @property
    def codes(self) -> list[str]:
        media = [point.source for point in self.points.values()]
        used = [*self.setup.standards_read, *self.setup.readouts, self.setup.resistor, *media]
        return list(dict.fromkeys(one.code for one in used if one and one.code))


def _choice(setup: Comparison, points: list[Point]) -> _Choice:
    budgets = {point.nominal: budget for point in points if (budget := forecast(setup, point))}
    return _Choice(setup, {point.nominal: point for point in points}, budgets)


def procedure_for(wanted: RequestItem) -> Procedure | None:
    """The revision in force of the one chosen, or of the item's last; or else the only one."""
    if wanted.subcontract_state:
        return None
    last = wanted.procedure or getattr(wanted.item.jobs.exclude(state=Job.State.CANCELLED).first(), "procedure", None)
    in_force: Procedure | None = (
        last and Procedure.objects.filter(code=last.code, state=Procedure.State.APPROVED).first()
    )
    if in_force and in_force.covers(wanted.item.kind):
        return in_force
    return None if wanted.procedure else only_procedure(wanted.item.kind)


def usual_set_up(wanted: RequestItem) -> dict[str, str]:
    """The details of its job, as in the item's last or else by default."""
    item = wanted.item
    usual = {name: field.get_default() for name, field in item.item_kind.job_details.items()}
    last = item.jobs.exclude(state=Job.State.CANCELLED).first() if usual else None
    return usual | (last.details if last else {}) | {"edition": wanted.edition}


def _likeness(wanted: RequestItem) -> str:
    """All that is on record of the item and of what is wanted, but which item it is."""
    records = (wanted, wanted.item, *wanted.item.present_channels)
    return repr(
        [one.serializable_value(f.name) for one in records for f in one._meta.fields if f.name not in _IDENTIFYING]
    )


class Reviewer:
    """Reads the laboratory once, for any number of items."""

    def __init__(self) -> None:
        self.laboratory = Laboratory.current()
        self.day = self.laboratory.today()
        self.inventory = Inventory(self.day)
        self.item_terms = ItemTerms()
        self._without_a_past: dict[str, ReviewedItem] = {}

    @cached_property
    def _usable(self) -> Equipment:
        return self.inventory.equipment(filter(self.inventory.is_usable, self.inventory.calibrations.values()))

    def _base(self, wanted: RequestItem, procedure: Procedure | None, terms: dict[Decimal, ItemTerm]) -> Comparison:
        item = wanted.item
        added = [inputs.Extra("item's past", normal(term.u), Range(t, t)) for t, term in terms.items()]
        every = items_of(item, item.present_channels, Particulars(usual_set_up(wanted)))
        own = replace(max(every, key=lambda one: (one.sensor.measurand is item.measurand, one.sensor.digit)), label="")
        return Comparison(
            own,
            (),
            (),
            scope=scope_for(item, self.day, item.item_kind.is_usually_on_site),
            rounding=Rounding(self.laboratory.rounding),
            coverage=CoverageRule(procedure.coverage) if procedure else CoverageRule.K2,
            treatments=treatments(procedure) if procedure else {},
            extras=(*map(extra, procedure.extras if procedure else ()), *added),
        )

    def _habitual(
        self, wanted: RequestItem, base: Comparison, equipment: Equipment, points: list[Point]
    ) -> _Choice | None:
        """The set-up of the item's last job, or else of the last job of its kind."""
        jobs = Job.objects.exclude(state=Job.State.CANCELLED).filter(item__kind=wanted.item.kind)
        if (job := jobs.filter(item=wanted.item).first() or jobs.first()) is None:
            return None
        standards: list[Any] = [
            *equipment.references,
            *equipment.humidity_references,
            *equipment.readouts,
            *equipment.resistors,
        ]
        known = {one.code: one for one in standards}
        if job.method is not base.item.method or job.item_unit not in job.kind.units(wanted.item.particulars):
            return None
        used = [*job.references, job.humidity_reference, job.readout, job.item_readout, job.resistor]
        if any(one and one.code not in known for one in used):
            return None
        *references, humidity, readout, item_readout, resistor = (known[one.code] if one else None for one in used)
        own: dict[str, Any] = {"references": tuple(references), "readout": readout, "resistor": resistor}
        own["moisture"] = humidity and inputs.Moisture(humidity, Phase.ICE)
        own["item_readout"], item = item_readout, replace(base.item, unit=Unit(job.item_unit))
        return _choice(replace(base, item=item, reference_unit=Unit(job.reference_unit), **own), points)

    def _choose(self, wanted: RequestItem, base: Comparison, equipment: Equipment) -> _Choice:
        """What the laboratory usually uses, unless other equipment reaches more points or gives a U that is needed."""
        points = [point for t in wanted.nominals if (point := best_point(equipment, t, base.item))]
        habitual = self._habitual(wanted, base, equipment, points)
        choices = [*filter(None, [habitual]), *(_choice(setup, points) for setup in setups(equipment, base, points))]

        def rank(choice: _Choice) -> tuple[int, int, bool, float]:
            missed = sum(self._expected(choice, t, MARGIN) > (wanted.required_U(t) or math.inf) for t in choice.budgets)
            return -len(choice.budgets), missed, choice is not habitual, sum(b.U**2 for b in choice.budgets.values())

        return min(choices, key=rank, default=_Choice(base, {point.nominal: point for point in points}, {}))

    @staticmethod
    def _cmc(choice: _Choice, celsius: Decimal) -> Decimal | None:
        return choice.setup.cmc_at(choice.points.get(celsius) or Point(celsius))

    def _expected(self, choice: _Choice, celsius: Decimal, margin: float = 1.0) -> Decimal:
        return reported_uncertainty(
            choice.budgets[celsius].U * margin, self._cmc(choice, celsius), choice.setup.rounding
        )

    def _point(self, wanted: RequestItem, choice: _Choice, history: list[Earlier], celsius: Decimal) -> ReviewedPoint:
        cmc, required, earlier = (
            self._cmc(choice, celsius),
            wanted.required_U(celsius),
            usual_uncertainty(history, celsius),
        )
        expected = offered = None
        if celsius in choice.budgets:
            expected, offered = self._expected(choice, celsius), self._expected(choice, celsius, MARGIN)
            if earlier and not any(isinstance(one.record, Certificate) for one in history):
                # No budget says what the item itself adds, so its past U is all there is to go by.
                expected, offered = max(expected, round_uncertainty(earlier)), max(offered, round_uncertainty(earlier))
            if required and expected <= required < offered:
                offered = required
        offered = next((Decimal(row["U"]) for row in wanted.offered if Decimal(row["nominal"]) == celsius), offered)
        every = (
            wanted.tolerance(one.name) for one in wanted.item.present_channels if not wanted.item.item_kind.own_channels
        )
        sizes = [one.at(float(celsius)) for one in (wanted.tolerance(), *every) if one and one.applies_at(celsius)]
        point = choice.points.get(celsius)
        medium = point and point.source
        return ReviewedPoint(
            OfferedPoint(celsius, required, offered, cmc is not None and bool(self.laboratory.accreditation_number)),
            medium.code if medium else "",
            cmc,
            expected,
            earlier,
            round_to_place(min(sizes), -3) if sizes else None,
        )

    def _gaps(
        self, wanted: RequestItem, item: inputs.Item, procedure: Procedure | None, points: list[ReviewedPoint]
    ) -> Iterator[Message]:
        if procedure is None:
            yield _("Choose an approved procedure.")
        if wanted.item.owner_id != wanted.request.customer_id:
            yield _("The item now belongs to another customer.")
        for point in points:
            celsius, offered = point.offered.nominal, point.offered.offered_U
            if not (wanted.item.works_at(celsius) and item.reaches(celsius)):
                yield _("The item is not made for %(nominal)s °C.", nominal=celsius)
            elif point.expected_U is None:
                yield _("No equipment can measure it at %(nominal)s °C.", nominal=celsius)
            elif offered and point.cmc and offered < point.cmc:
                yield _("At %(nominal)s °C the U to offer is below our CMC.", nominal=celsius)

    def _flags(self, wanted: RequestItem, points: list[ReviewedPoint]) -> Iterator[Message]:
        conformity = wanted.conformity()
        if wanted.edition != LATEST and "edition" in wanted.item.item_kind.job_fields(wanted.item.particulars):
            yield _(
                "%(old)s has been replaced by %(new)s.", old=EDITIONS[wanted.edition].title, new=EDITIONS[LATEST].title
            )
        if wanted.item.item_kind.own_channels and self.laboratory.accreditation_number:
            air, kind = Decimal(usual_set_up(wanted)["air_celsius"]), wanted.item.item_kind
            if cmc_at(scope_for(wanted.item, self.day, kind.is_usually_on_site, AIR_CHANNEL), air) is None:
                yield in_celsius(_("%(nominal)s °C is outside the accredited scope.", nominal=air))
        for point in points:
            t, expanded, required = point.offered.nominal, point.offered.offered_U, point.offered.required_U
            if point.cmc is None and self.laboratory.accreditation_number:
                yield _("%(nominal)s °C is outside the accredited scope.", nominal=t)
            if conformity and point.tolerance is None:
                yield _("%(nominal)s °C is outside the range of the tolerance class, so it has no verdict.", nominal=t)
            if expanded and required and expanded > required:
                yield _(
                    "At %(nominal)s °C the U offered, %(U)s °C, is larger than the %(limit)s °C required.",
                    nominal=t,
                    U=expanded,
                    limit=required,
                )
            if not (conformity and expanded and point.tolerance):
                continue
            if (
                decide(Decimal(0), expanded, point.tolerance, conformity.rule, conformity.guard_factor)
                is not Verdict.PASS
            ):
                yield _("At %(nominal)s °C U is so large for the tolerance that no result can pass.", nominal=t)
            elif _LEAST_RATIO * expanded > point.tolerance:
                yield _(
                    "At %(nominal)s °C U is over a third of the tolerance, so the verdict may be doubtful.", nominal=t
                )

    def _concerns(self, wanted: RequestItem, choice: _Choice, points: list[ReviewedPoint]) -> Iterator[Message]:
        until = wanted.request.wanted_by or self.day + _USUAL_WAIT
        for code in choice.codes:
            calibration = self.inventory.calibrations[code]
            if not self.inventory.is_usable(calibration):
                yield _("%(code)s is needed, and is overdue, unconfirmed or out of service.", code=code)
            elif calibration.due_on < until:
                yield _("The calibration of %(code)s runs out on %(day)s.", code=code, day=str(calibration.due_on))
        factor = Decimal(self.laboratory.uncertainty_factor)
        for point in points:
            t, expected, offered = point.offered.nominal, point.expected_U, point.offered.offered_U
            if expected and offered and offered < expected:
                yield _("At %(nominal)s °C the U to offer is smaller than the U to expect.", nominal=t)
            if expected and point.earlier_U and expected > factor * point.earlier_U:
                yield _(
                    "At %(nominal)s °C the U to expect is much larger than on the item's earlier certificates.",
                    nominal=t,
                )

    def _people(self, wanted: RequestItem, code: str) -> tuple[tuple[str, ...], tuple[str, ...], list[Message]]:
        operators = authorised(Job.writers, Act.CALIBRATE, self.day, code)
        signatories = authorised(SIGNATORIES, Act.APPROVE, self.day, code)
        if wanted.specification:
            able = authorised(SIGNATORIES, Act.CONFORMITY, self.day, code)
            signatories = [person for person in signatories if person in able]
        needed = 2 if self.laboratory.second_person_required else 1
        concerns = [] if operators else [_("Nobody is authorised to calibrate it.")]
        if not signatories or (operators and len({*operators, *signatories}) < needed):
            concerns.append(_("Nobody else is authorised to approve its certificate."))
        return tuple(one.name for one in operators), tuple(one.name for one in signatories), concerns

    def _unreviewed(self, wanted: RequestItem, gap: Message) -> ReviewedItem:
        points = (OfferedPoint(t, wanted.required_U(t), None, False) for t in wanted.nominals)
        unknown = tuple(ReviewedPoint(one, "", None, None, None, None) for one in points)
        return ReviewedItem(
            wanted.pk,
            wanted.item.code,
            "",
            (),
            "",
            "",
            "",
            "",
            (),
            (),
            unknown,
            (gap,),
            (),
            (),
            unit=wanted.measurand.symbol,
        )

    def review(self, wanted: RequestItem) -> ReviewedItem:
        if gap := wanted.item.incompleteness or (wanted.misfit() and _("Its specification does not fit the item.")):
            return self._unreviewed(wanted, gap)
        if subcontract := subcontract_of(wanted):
            return review_subcontract(subcontract, self.laboratory)
        if (history := item_history(wanted.item)) or wanted.item.jobs.exists():
            return self._review(wanted, history)
        if (likeness := _likeness(wanted)) not in self._without_a_past:  # a box of new items of one model
            self._without_a_past[likeness] = self._review(wanted, history)
        return replace(self._without_a_past[likeness], request_item=wanted.pk, code=wanted.item.code)

    def _review(self, wanted: RequestItem, history: list[Earlier]) -> ReviewedItem:
        procedure = procedure_for(wanted)
        terms = self.item_terms.of(wanted.item, history, wanted.nominals)
        base = self._base(wanted, procedure, terms)
        choice = self._choose(wanted, base, self._usable)
        if len(choice.budgets) < len(wanted.points):  # it may be back in time
            other = self._choose(wanted, base, self.inventory.equipment(self.inventory.calibrations.values()))
            choice = max(choice, other, key=lambda one: len(one.budgets))
        points, setup = [self._point(wanted, choice, history, t) for t in wanted.nominals], choice.setup
        operators, signatories, concerns = self._people(wanted, procedure.code if procedure else "")
        about = wanted.measurand.about
        return ReviewedItem(
            request_item=wanted.pk,
            code=wanted.item.code,
            procedure=str(procedure or ""),
            references=tuple(reference.code for reference in setup.references),
            readout=setup.readout.code if setup.readout else "",
            resistor=setup.resistor.code if setup.resistor else "",
            reference_unit=setup.reference_unit.value,
            item_unit=setup.item.unit.value,
            operators=operators,
            signatories=signatories,
            points=tuple(points),
            gaps=tuple(map(about, self._gaps(wanted, base.item, procedure, points))),
            flags=tuple(map(about, self._flags(wanted, points))),
            concerns=(*concerns, *map(about, self._concerns(wanted, choice, points))),
            item_terms=tuple(map(about, basis(terms))),
            humidity_reference=setup.moisture.reference.code if setup.moisture else "",
            unit=wanted.measurand.symbol,
            item_readout=setup.item_readout.code if setup.item_readout else "",
        )


def review_request(request: Request) -> list[ReviewedItem]:
    """An item that is already finished keeps the review of its last offer."""
    reviewer, last = Reviewer(), request.offers.first()
    kept = {one.request_item: one for one in last.review} if last else {}
    return [
        kept[wanted.pk] if wanted.pk in kept and wanted.frozen() else reviewer.review(wanted)
        for wanted in request.wanted_items()
    ]
