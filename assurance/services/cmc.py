"""Freezing the best budgets behind a CMC, and seeing whether they still hold."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from functools import cached_property
from itertools import pairwise

import msgspec
from django.core.exceptions import ValidationError
from django.db.models import Max
from django.utils.translation import gettext

from assurance.content import BestBudgets, Relied
from assurance.models import CmcEvidence
from assurance.services.job_results import calibrated, ended_since
from calibration.models import Job, Procedure
from calibration.models.contributions import extra
from calibration.services.inputs import treatments
from instruments.kinds import kind_of
from instruments.kinds.hygrometers import ThermoHygrometer
from instruments.models import Calibration
from instruments.services.findings import best_items
from instruments.services.inventory import ROLES, Inventory, figures_of
from laboratory.models import Laboratory, ScopeEntry
from metrology.comparison.best_budget import BestBudget, best_budgets
from metrology.comparison.forecast import Equipment
from metrology.comparison.inputs import Comparison, Extra
from metrology.coverage import CoverageRule
from metrology.enclosures import TERM_NAMES
from metrology.messages import Message
from metrology.messages import message as _
from metrology.quantities import normal
from metrology.ranges import Range
from metrology.rounding import Rounding
from records.access import Actor
from records.fields import valid_on
from records.localisation import validating
from records.services.editing import Values, assign, editing
from records.services.numbers import next_number
from records.trail import checksum

DEVICE = "best existing device"  # its name in a budget
# What a forecast for a flawless item lacks.
_OF_THE_DEVICE = (
    *("item_repeatability", "item_resolution", "item_stability", "item_self_heating", "item_hysteresis"),
    *("item_inhomogeneity", "item_zero_current", "reference_repeatability", *TERM_NAMES),
)
Device = Sequence[tuple[Decimal, float]]


class Support(StrEnum):
    HOLDS = "holds"
    CHANGED = "changed"  # it holds with what there is now, and the frozen budget no longer says how
    FAILS = "fails"
    MISSING = "missing"


@dataclass(frozen=True)
class Standing:
    entry: ScopeEntry
    evidence: CmcEvidence | None
    support: Support
    changes: tuple[Message, ...] = ()
    worst: BestBudget | None = None  # now

    @property
    def reasons(self) -> list[Message]:
        found = [*self.changes, *([said(self.entry, self.worst)] if self.worst else [])]
        is_flawless = self.evidence and self.worst and self.worst.supports and not self.evidence.job_id
        return [*found, _("It has no contribution from an item.")] if is_flawless else found


def said(entry: ScopeEntry, point: BestBudget) -> Message:
    values = {"nominal": point.nominal, "U": point.U, "cmc": point.cmc}
    if point.U is None:
        return entry.measurand.about(_("No equipment can measure it at %(nominal)s °C.", nominal=point.nominal))
    return entry.measurand.about(_("At %(nominal)s °C the best U is %(U)s °C, against a CMC of %(cmc)s °C.", **values))


def _checksum(content: object) -> str:
    return checksum(msgspec.to_builtins(content))


def _claim(entry: ScopeEntry) -> str:
    return _checksum([entry.capability(), entry.item_kind, entry.site])


def _rules(procedure: Procedure) -> str:
    return _checksum([procedure.coverage, treatments(procedure), procedure.extras])


def _device_extras(device: Device) -> Iterator[Extra]:
    """Between two of its points the larger holds, and beyond them the nearest."""
    ends = [(Decimal("-273.15"), device[0][1]), *device, (Decimal(2000), device[-1][1])] if device else []
    tiny = Decimal("1e-6")
    for (lower, below), (upper, above) in pairwise(ends):
        yield Extra(DEVICE, normal(max(below, above)), Range(lower + tiny, upper - tiny))
    yield from (Extra(DEVICE, normal(u), Range(t, t)) for t, u in device)


def _device_of(job: Job, entry: ScopeEntry) -> Device:
    found: dict[Decimal, float] = {}
    with validating("job"):
        points = [one for one in calibrated(job).result.points if one.measurand is entry.measurand]
    for point in points:
        u = math.hypot(*(one.size for one in point.budget.contributions if one.quantity.name in _OF_THE_DEVICE))
        found[point.nominal] = min(u, found.get(point.nominal, u))  # of its best channel
    if not any(entry.capability().covers(t) for t in found):
        raise ValidationError({"job": gettext("It has no point on that line.")})
    return sorted(found.items())


class Capabilities:
    """Reads the equipment once, for any number of lines."""

    def __init__(self) -> None:
        self.laboratory = Laboratory.current()
        self.day = self.laboratory.today()

    @cached_property
    def _inventory(self) -> Inventory:
        return Inventory(self.day)

    @cached_property
    def _calibrations(self) -> dict[int, Calibration]:
        return {one.instrument_id: one for one in self._inventory.calibrations.values()}

    @cached_property
    def _approved(self) -> dict[str, Procedure]:
        return {one.code: one for one in Procedure.objects.filter(state=Procedure.State.APPROVED)}

    def _figures(self, calibration: Calibration) -> object:
        """A resistor is at its worst on its last day."""
        return figures_of(calibration, self._inventory.histories[calibration.instrument_id], calibration.due_on)

    def _equipment(self, entry: ScopeEntry, chosen: Sequence[int]) -> Equipment:
        found: dict[str, tuple[object, ...]] = {}
        for pk, one in self._calibrations.items():
            if self._inventory.is_usable(one) and (pk in chosen if chosen else one.instrument.supports_cmc):
                role = ROLES[one.instrument.kind]
                found[role] = (*found.get(role, ()), self._figures(one))
        if entry.item_kind == ThermoHygrometer.temperature_line:
            found["baths"] = found.get("humidity_chambers", ())
        return Equipment(**found)  # type: ignore[arg-type]

    def budgets(self, evidence: CmcEvidence, procedure: Procedure, device: Device) -> BestBudgets:
        entry, items = evidence.entry, best_items(evidence.entry)
        if job := evidence.job:  # its kind may need a readout that another of the line's does not
            items = [one for one in items if kind_of(one) is job.kind] or items
        own = procedure.extras if procedure.measurand is entry.measurand else []
        extras = (*map(extra, own), *(one for one in _device_extras(device) if one.spread.u))
        coverage = CoverageRule(procedure.coverage)
        bases = [
            Comparison(item, (), (), coverage=coverage, treatments=treatments(procedure), extras=extras)
            for item in [one for one in items if procedure.covers(kind_of(one).key)] or items
        ]
        equipment, rounding = self._equipment(entry, evidence.equipment), Rounding(self.laboratory.rounding)
        points = best_budgets(equipment, bases, entry.capability(), rounding)
        used = (self._inventory.calibrations[code] for code in sorted({code for one in points for code in one.codes}))
        relied = tuple(
            Relied(
                one.instrument_id, one.instrument.code, one.pk, one.certificate_number, _checksum(self._figures(one))
            )
            for one in used
        )
        return BestBudgets(points, relied, _claim(entry), _rules(procedure), tuple(device))

    def _changes(self, evidence: CmcEvidence, procedure: Procedure) -> Iterator[Message]:
        if _claim(evidence.entry) != evidence.content.claim_checksum:
            yield _("The line of the scope has changed.")
        if _rules(procedure) != evidence.content.rules_checksum:
            yield _("%(procedure)s has other rules for the budget.", procedure=procedure)
        yield from ended_since(evidence.job_id)
        for then in evidence.content.equipment:
            now = self._calibrations.get(then.instrument)
            if not (now and self._inventory.is_usable(now)):
                yield _("%(code)s is overdue, unconfirmed, held or out of service.", code=then.code)
            elif not (evidence.equipment or now.instrument.supports_cmc):
                yield _("Our CMC no longer relies on %(code)s.", code=then.code)
            elif now.pk != then.calibration:
                yield _("%(code)s has a new calibration.", code=then.code)
            elif _checksum(self._figures(now)) != then.figures_checksum:
                yield _("The figures of %(code)s have changed.", code=then.code)

    def standing(self, entry: ScopeEntry, evidence: CmcEvidence | None) -> Standing:
        """The frozen budgets answer, unless something in them has changed or they fell short."""
        if evidence is None:
            return Standing(entry, None, Support.MISSING)
        procedure = self._approved.get(evidence.procedure.code)
        if not (procedure and procedure.serves(entry.item_kind)):
            text = _("No revision of %(code)s is in force for these items.", code=evidence.procedure.code)
            return Standing(entry, evidence, Support.FAILS, (text,))
        changes, frozen = tuple(self._changes(evidence, procedure)), evidence.content.worst
        if frozen.supports and not changes:
            return Standing(entry, evidence, Support.HOLDS, (), frozen)
        worst = self.budgets(evidence, procedure, evidence.content.device).worst
        return Standing(entry, evidence, Support.CHANGED if worst.supports else Support.FAILS, changes, worst)

    def standings(self) -> list[Standing]:
        """Of the lines in force, each by its latest evidence."""
        ids = CmcEvidence.objects.order_by().values("entry").annotate(last=Max("pk")).values("last")
        latest = {
            one.entry_id: one for one in CmcEvidence.objects.filter(pk__in=ids).select_related("entry", "procedure")
        }
        return [self.standing(entry, latest.get(entry.pk)) for entry in ScopeEntry.objects.filter(valid_on(self.day))]


def save_evidence(
    user: Actor, record: CmcEvidence, values: Values, *, version: int | None = None, reason: str = ""
) -> CmcEvidence:
    """Budgets that fall short of the claim are kept too, and say so."""
    with editing(user, record, version, reason) as evidence:
        assign(evidence, values)
        evidence.clean_fields()
        evidence.clean()
        capabilities = Capabilities()
        device = _device_of(evidence.job, evidence.entry) if evidence.job else ()
        content = capabilities.budgets(evidence, evidence.procedure, device)
        if not any(one.budget for one in content.points):
            raise ValidationError(
                gettext(
                    "No equipment can measure on this line. It must be in service, with a confirmed calibration, "
                    "and either ticked here or marked “our CMC relies on it”."
                )
            )
        evidence.number, evidence.made_on = next_number("cmc_evidence", "CMC", capabilities.day), capabilities.day
        evidence.content_data = msgspec.to_builtins(content)
        evidence.save()
        return evidence
