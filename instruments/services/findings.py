"""A calibration against the instrument's acceptance criteria, and against the laboratory's CMC."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

import msgspec

from instruments.kinds import ITEM_KINDS
from instruments.kinds.hygrometers import ThermoHygrometer
from instruments.kinds.kind import AIR_CHANNEL, Particulars
from instruments.models import BATHS, FIXED_POINT_KINDS, METERS, Calibration, Kind
from instruments.models.calibration import row_range
from instruments.models.instrument import criterion_range
from instruments.services.drift import History, history_of
from instruments.services.inventory import ROLES, Inventory, figures_of
from laboratory.models import Laboratory, ScopeEntry
from laboratory.models.scope import scope_items
from metrology.comparison.forecast import FLAWLESS, USUAL_AIR, Equipment, best_point, forecast, setups
from metrology.comparison.inputs import Comparison, Item, Unit
from metrology.comparison.reference_uncertainty import uncertainty_at
from metrology.fixed_points import FIXED_POINTS
from metrology.messages import Message
from metrology.messages import message as _
from metrology.ranges import Range
from metrology.rounding import Rounding, last_place, round_significant, round_to_place, round_uncertainty
from metrology.scope import Capability
from metrology.sensors.sensor import Method
from records.fields import valid_on
from records.localisation import term


@dataclass(frozen=True)
class Finding:
    """Calibrations store these, so fields are only ever added."""

    what: Message
    found: Decimal | None  # None: the calibration does not say
    limit: Decimal
    unit: str
    is_cmc: bool = False

    @property
    def holds(self) -> bool:
        return self.found is not None and abs(self.found) <= self.limit


def _against(what: Message, found: float | None, limit: str, unit: str = "°C") -> Finding:
    """Judged as shown: to three digits, and at least one place beyond the limit's own."""
    if found is None:
        return Finding(what, None, Decimal(limit), unit)
    place = last_place(Decimal(limit)) - 1
    shown = round_to_place(found, min(place, max(last_place(round_significant(found, 3)), place - 2)))
    return Finding(what, shown, Decimal(limit), unit)


def _expanded_by_range(calibration: Calibration) -> list[tuple[Range, float]]:
    """At k = 2."""
    instrument = calibration.instrument
    if instrument.kind in FIXED_POINT_KINDS:
        celsius = FIXED_POINTS[instrument.fixed_point]
        return [(Range(celsius, celsius), 2 * float(calibration.uncertainty_celsius) / float(calibration.k))]
    if instrument.kind in METERS:
        return [
            (row_range(row), _readout_expanded(row))
            for row in calibration.readout_ranges
            if row["unit"] == Unit.CELSIUS
        ]
    rows = [(row_range(row), 2 * float(row["U"]) / float(row["k"])) for row in calibration.temperature_rows()]
    named = {Decimal(row[end]) for row in instrument.criteria for end in ("lower", "upper") if row[end]}
    bare = {t: calibration.expanded_at(t) for t in sorted(named) if not any(row.covers(t) for row, _U in rows)}
    return rows + [(Range(t, t), U) for t, U in (calibration.between_points() | bare).items() if U]


def _readout_expanded(row: dict[str, str]) -> float:
    """At the top of its range."""
    size = float(row["U"]) + float(row["U_relative"] or 0) * abs(float(row["upper"]))
    return float(2 * size / (float(row["k"]) if row["distribution"] == "normal" else 3**0.5))


def _temperature_findings(calibration: Calibration, history: History) -> Iterator[Finding]:
    rows = _expanded_by_range(calibration)
    own = next((mark.errors for mark in history.marks if mark.record == calibration), {})
    change = next((change.sizes for change in history.changes if change.later.record == calibration), {})
    for criterion in calibration.instrument.criteria:
        wanted = criterion_range(criterion)
        if criterion["U"]:
            if wanted.is_point:  # a row for the point itself goes before a range
                there = [pair for pair in rows if pair[0] == wanted] or [
                    pair for pair in rows if pair[0].covers(wanted.lower)
                ]
            else:
                there = [(r, U) for r, U in rows if wanted.clashes_with(r) or (r.is_point and wanted.covers(r.lower))]
            named = [Decimal(criterion[end]) for end in ("lower", "upper") if criterion[end]]
            if missing := [t for t in named if not any(row.covers(t) for row, _U in rows)]:
                yield _against(_("U at %(celsius)s °C", celsius=missing[0]), None, criterion["U"])
            elif there:
                row, worst = max(there, key=lambda pair: pair[1])
                yield _against(_("U at %(celsius)s °C", celsius=min(row.upper, wanted.upper)), worst, criterion["U"])
        for name, values in (("error", own), ("change", change)):
            if criterion[name] and (inside := [t for t in values if wanted.covers(t)]):
                t = max(inside, key=lambda t: abs(values[t]))
                what = (
                    _("Error at %(celsius)s °C", celsius=t)
                    if name == "error"
                    else _("Change at %(celsius)s °C", celsius=t)
                )
                yield _against(what, values[t], criterion[name])


def _criteria_findings(calibration: Calibration, history: History) -> Iterator[Finding]:
    instrument = calibration.instrument
    if instrument.kind in BATHS:
        for name, what in (("stability", _("Stability")), ("uniformity", _("Uniformity"))):
            if limit := getattr(instrument, f"largest_{name}"):
                yield _against(what, max(float(row[name]) for row in calibration.medium_ranges), limit)
    if instrument.largest_relative_U:
        rows = [row for row in calibration.readout_ranges if row["unit"] != Unit.CELSIUS and float(row["upper"]) > 0]
        sizes = [_readout_expanded(row) / float(row["upper"]) for row in rows]
        if instrument.kind == Kind.RESISTOR:
            sizes = [2 * float(calibration.uncertainty_relative) / float(calibration.k)]
        yield _against(_("Relative U"), max(sizes, default=None), instrument.largest_relative_U, "Ω/Ω")
    if instrument.largest_relative_change and history.changes and history.changes[-1].later.record == calibration:
        yield _against(_("Relative change"), history.changes[-1].largest, instrument.largest_relative_change, "Ω/Ω")
    if instrument.criteria:
        yield from _temperature_findings(calibration, history)


def _probes(own: Any, role: str, line: Capability) -> set[Decimal]:
    """The temperatures of a line of the scope at which the instrument takes part."""
    if line.fixed_point:
        takes_part = role in ("readouts", "resistors") or (role == "fixed_points" and own.name == line.fixed_point)
        return {line.lower} if takes_part else set()
    rows = {
        "references": getattr(own, "uncertainties", ()),
        "baths": getattr(own, "ranges", ()),
        "fixed_points": (),
    }.get(role, [line])
    ends = {end for row in [line, *rows] for end in (row.lower, row.upper)} | {Decimal(0)}
    if role == "references":
        return {t for t in ends if line.covers(t) and uncertainty_at(own, t)}
    return {t for t in ends if line.covers(t) and any(row.covers(t) for row in rows)}


_ROLES_BY_METHOD = {
    Method.COMPARISON: ("references", "baths", "fixed_points", "humidity_references", "humidity_chambers"),
    Method.FIXED_POINTS: ("fixed_points",),
    Method.SIMULATION: ("calibrators",),
    Method.SETTING: (),
    Method.AS_A_SOURCE: ("references", "humidity_references"),
}


def best_items(entry: ScopeEntry) -> list[Item]:
    """The best that there are for that line, which add nothing of their own."""
    span = {"span_lower": entry.lower_celsius, "span_upper": str(float(entry.upper_celsius) + 1e-6)}
    if air := entry.capability().air:
        span["air_celsius"] = str(min(max(USUAL_AIR, air.lower), air.upper))
    if entry.item_kind == ThermoHygrometer.temperature_line:
        span["name"] = AIR_CHANNEL
    return [
        kind.item(own := Particulars({**span, **line.best}), own)
        for kind in ITEM_KINDS.values()
        for key, line in kind.scope_lines.items()
        if entry.item_kind in (key, line.covered.within)
    ]


def _best_items(entry: ScopeEntry, role: str) -> list[Item]:
    """None if that role has no part in the line."""
    items = best_items(entry)
    if role not in ("readouts", "resistors"):  # one that needs no readout is the better
        own_role = (item for item in items if role in _ROLES_BY_METHOD[item.method])
        return sorted(own_role, key=lambda item: not item.sensor.is_displayed)
    return [item for item in items if item.method.has_references or not item.sensor.is_displayed]


def _best_expanded(equipment: Equipment, items: list[Item], line: Capability, celsius: Decimal) -> float | None:
    sources = replace(equipment, **{"baths" if line.fixed_point else "fixed_points": ()})
    for item in items:
        if not (point := best_point(sources, celsius, item)):
            continue
        budgets = (forecast(setup, point) for setup in setups(equipment, Comparison(item, (), ()), [point]))
        if found := [budget.U for budget in budgets if budget]:
            return min(found)
    return None


def _cmc_findings(calibration: Calibration, history: History) -> Iterator[Finding]:
    """With the best of the other equipment. Where some is still missing, the instrument's own share counts alone."""
    laboratory = Laboratory.current()
    inventory, role = Inventory(laboratory.today()), ROLES[calibration.instrument.kind]
    own = figures_of(calibration, history, calibration.due_on)  # a resistor is at its worst on its last day
    others = [
        other
        for other in inventory.calibrations.values()
        if other.instrument.supports_cmc and other.state == Calibration.State.CONFIRMED
    ]
    choices = [replace(equipment, **{role: (own,)}) for equipment in (inventory.equipment(others), FLAWLESS)]
    confirmed = (one for one in inventory.calibrations.values() if one.state == Calibration.State.CONFIRMED)
    rest = inventory.equipment(one for one in confirmed if one.instrument.kind != calibration.instrument.kind)
    for entry in ScopeEntry.objects.filter(valid_on(inventory.day)):
        line, found = entry.capability(), []
        # Which of the thermometers measures the air is not known, and nothing else of theirs has a part in humidity.
        if (
            entry.measurand.is_of_moist_air != role.startswith("humidity")
            or entry.item_kind == ThermoHygrometer.temperature_line
        ):
            continue
        items = _best_items(entry, role)
        for t in sorted(_probes(own, role, line)):
            # A thermocouple may reach into the line for blocks, which rests on a platinum standard.
            may_rest_on_another = role.endswith("references") and entry.item_kind not in ScopeEntry.Items.values
            if may_rest_on_another and (_best_expanded(rest, items, line, t) or math.inf) <= line.at(t):
                continue
            if best := next(filter(None, (_best_expanded(choice, items, line, t) for choice in choices)), None):
                expanded = round_uncertainty(best, Rounding(laboratory.rounding))
                what = entry.measurand.about(_("Best U at %(celsius)s °C, against our CMC", celsius=t))
                if entry.item_kind != ScopeEntry.Items.ANY:
                    what = Message(
                        "%(what)s · %(items)s", parts={"what": what, "items": term(scope_items[entry.item_kind].label)}
                    )
                found.append(
                    Finding(what, expanded, round_uncertainty(line.at(t)), entry.measurand.symbol, is_cmc=True)
                )
        if found:
            yield max(found, key=lambda finding: (finding.found or 0) / finding.limit)


def findings(calibration: Calibration) -> list[Finding]:
    """As they stood at the decision, once there is one."""
    if calibration.state != Calibration.State.ENTERED or calibration.is_void:
        return msgspec.convert(calibration.findings_data, list[Finding])
    history = history_of(calibration.instrument, calibration.calibrated_on)
    own = calibration.instrument.measurand
    found = [
        replace(one, what=own.about(one.what), unit=own.worded(one.unit))
        for one in _criteria_findings(calibration, history)
    ]
    return found + list(_cmc_findings(calibration, history) if calibration.instrument.supports_cmc else ())
