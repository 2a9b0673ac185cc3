"""The checks on what a job says beside its readings: dates, conditions, set-up and terms."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from calibration.models import Job, Series
from calibration.models.contributions import extra
from calibration.services.inputs import minutes_of, scope_for
from calibration.services.rooms.conditions import log_queries
from metrology.comparison.inputs import Step
from metrology.comparison.observations import ALLOWANCE_K
from metrology.comparison.results import Result
from metrology.enclosures import CHARACTERISTICS
from metrology.measurands import HUMIDITY
from metrology.messages import Message
from metrology.messages import message as _
from metrology.rounding import round_to_place
from metrology.strengths import Strength
from metrology.tolerances import RESISTOR_CLASSES
from records.queries import Query

Slip = tuple[str, str, Message]  # the check, the field and the words

_LEAST_MINUTES = 30
_ABOUT_A_YEAR = range(335, 397)  # days
_MOST_POWER_MW, _MOST_POWER_IN_A_BEAD_MW = 2, 0.2
# In English and in Spanish.
_NOTHING = re.compile(r"\W*(none|no|nil|n/?a|not adjusted|no adjustment|ningun[oa]|nada|sin ajuste)?\W*", re.IGNORECASE)
_DENIAL = re.compile(r"\b(no|not|without|sin|ningún|ninguna?)\b", re.IGNORECASE)
_DAMAGE = re.compile(r"\b(bent|crack|broken|corro|frayed|damage|doblad|agrietad|rot[oa]\b|dañ|pelad)", re.IGNORECASE)
_NO_DAMAGE = re.compile(r"\W*(no (visible )?damage|sin daños( visibles)?|good|ok|bueno|bien)\W*", re.IGNORECASE)


def _with_variation(value: str, variation: str) -> str:
    return f"({value} ± {variation})" if variation else value


def _room(job: Job) -> Iterator[Query]:
    procedure = job.procedure
    room = job.ambient_celsius, job.ambient_variation, job.humidity_percent, job.humidity_variation
    if job.ambient_celsius and not procedure.allows(*room[:2], "0", ""):
        text = _(
            "The room was at %(celsius)s °C; the procedure asks for %(lowest)s °C to %(highest)s °C.",
            lowest=Decimal(procedure.ambient_lowest),
            highest=Decimal(procedure.ambient_highest),
        )
        text = replace(text, numbers=text.numbers | {"celsius": _with_variation(*room[:2])})
        yield Query("room-temperature", Strength.DEVIATION, text, job.field_url("ambient_celsius"))
    if job.humidity_percent and not procedure.allows(procedure.ambient_lowest, "", *room[2:]):
        text = _(
            "The relative humidity was %(percent)s %%; the procedure allows %(highest)s %%.",
            highest=Decimal(procedure.humidity_highest),
        )
        text = replace(text, numbers=text.numbers | {"percent": _with_variation(*room[2:])})
        yield Query("room-humidity", Strength.DEVIATION, text, job.field_url("humidity_percent"))


def _conditions(job: Job) -> Iterator[Slip]:
    if job.humidity_percent and (percent := Decimal(job.humidity_percent)) < 10:
        text = _("A relative humidity of %(percent)s %% is a fraction, or has lost a digit.", percent=percent)
        yield "humidity-fraction", "humidity_percent", text
    depth, length = Decimal(job.immersion_mm or 0), job.item.length_mm
    if length and depth > Decimal(length):
        text = _(
            "The immersion depth, %(depth)s mm, is more than the item's length, %(length)s mm.",
            depth=depth,
            length=Decimal(length),
        )
        yield "immersion", "immersion_mm", text
    elif not length and depth > 1000:
        yield "immersion", "immersion_mm", _("An immersion depth of %(depth)s mm is unusual.", depth=depth)
    if job.current_mA and job.item.nominal_ohms:
        current = Decimal(job.current_mA)
        if current < Decimal("0.01") or current**2 * Decimal(job.item.nominal_ohms) / 1000 > _MOST_POWER_MW:
            text = _("A current of %(current)s mA is unusual for this thermometer.", current=current)
            yield "current", "current_mA", text


def _heating(job: Job, series: Sequence[Series]) -> Iterator[Slip]:
    for one in series if job.current_mA else ():
        if (
            one.step == Step.SELF_HEATING
            and one.current_mA
            and not 0.3 < float(one.current_mA) / float(job.current_mA) < 3.5
        ):
            text = _(
                "Self-heating was measured at %(heating)s mA, and the rest at %(current)s mA.",
                heating=Decimal(one.current_mA),
                current=Decimal(job.current_mA),
            )
            yield "heating-current", "", text
            return


def _dates(job: Job, series: Sequence[Series]) -> Iterator[Slip]:
    """The wrong year. The readings' own dates may show that it is right."""
    is_borne_out = any(str(time).startswith(job.performed_on.isoformat()) for one in series for time in one.times)
    if (job.created_at.date() - job.performed_on).days in _ABOUT_A_YEAR and not (job.amends_id or is_borne_out):
        text = _("The date of calibration, %(day)s, is about a year before the job was opened.", day=job.performed_on)
        yield "year", "performed_on", text
    elif (job.performed_on - job.received_on).days in _ABOUT_A_YEAR and not job.amends_id:
        text = _("The item is said to have arrived on %(day)s, about a year before the work.", day=job.received_on)
        yield "year", "received_on", text


def _item(job: Job) -> Iterator[Slip]:
    item, condition = job.item, job.item_condition
    if job.adjustment and _NOTHING.fullmatch(job.adjustment):
        text = _("“%(text)s” would be printed as an adjustment. If none was made, leave it blank.", text=job.adjustment)
        yield "no-adjustment", "adjustment", text
    if job.inspection == Job.Inspection.SOUND:
        disagree = bool(_DAMAGE.search(condition) and not _DENIAL.search(condition))
    else:
        disagree = bool(job.inspection and _NO_DAMAGE.fullmatch(condition))
    if disagree:
        yield "inspection", "inspection", _("The visual inspection does not agree with “%(text)s”.", text=condition)
    if Decimal(job.lead_ohms or 0) and item.wires == 4:
        text = _(
            "A lead resistance of %(ohms)s Ω is subtracted from a four-wire thermometer.", ohms=Decimal(job.lead_ohms)
        )
        yield "leads", "lead_ohms", text


def _terms(job: Job) -> Iterator[Slip]:
    name, element = job.tolerance_class, job.item.element
    if name in RESISTOR_CLASSES and element and name[0] != element[0].upper():
        text = _("Class %(name)s is for another kind of element than the item has.", name=name)
        yield "class-of-element", "specification", text
    if job.tolerance_celsius and not job.tolerance_per_degree:
        unit = "%" if job.measurand is HUMIDITY else r"(?:°\s*C|K)"
        named = re.findall(rf"±\s*(\d+(?:[.,]\d+)?)\s*{unit}", job.specification_name)
        if named and Decimal(job.tolerance_celsius) not in {Decimal(one.replace(",", ".")) for one in named}:
            text = _(
                "The tolerance is ±%(tolerance)s °C, but its source is given as “%(name)s”.",
                tolerance=Decimal(job.tolerance_celsius),
                name=job.specification_name,
            )
            yield "tolerance", "tolerance_celsius", job.measurand.about(text)


def _fractions(job: Job) -> Iterator[Slip]:
    if job.measurand is not HUMIDITY:
        return
    if small := next((point.celsius for point in job.points.all() if point.celsius <= 1), None):
        text = _("A relative humidity of %(percent)s %% is a fraction, or has lost a digit.", percent=small)
        yield "humidity-fraction", "points", text
    if job.tolerance_celsius and (size := Decimal(job.tolerance_celsius)) < Decimal("0.2"):
        yield "tolerance", "tolerance_celsius", _("A tolerance of ±%(size)s %%rh looks like a fraction.", size=size)


def _as_a_source(job: Job) -> Iterator[Slip]:
    for row in job.studied():
        largest = max(getattr(row, name) for name in CHARACTERISTICS)
        if largest > 1 + abs(row.celsius) / 200:
            text = _(
                "At %(nominal)s °C a characteristic is ±%(size)s °C. Is it in mK?", nominal=row.celsius, size=largest
            )
        elif not largest:
            text = _("At %(nominal)s °C every characteristic is zero, as in no real source.", nominal=row.celsius)
        else:
            continue
        yield "characteristics", "characteristics", text
        break
    positions = job.listed_positions()
    if positions and max(Decimal(share) for one in positions for share in (one.across, one.back, one.up)) <= 1:
        yield "places", "positions", _("The positions' places look like fractions. They are in per cent.")


def _short_logs(job: Job, series: Sequence[Series]) -> Iterator[Query]:
    """A chamber's swing needs half an hour to show."""
    for one in series if job.kind.takes_positions else ():
        minutes, count = minutes_of(one), sum(map(bool, one.times))
        if 0 < minutes * count / max(count - 1, 1) < _LEAST_MINUTES - 0.5:
            values = {"nominal": one.celsius, "minutes": round(minutes), "least": _LEAST_MINUTES}
            text = one.measurand.about(
                _("At %(nominal)s °C the log lasts %(minutes)s minutes, and not %(least)s.", **values)
            )
            yield Query("short-log", Strength.DEVIATION, text, f"{job.get_absolute_url()}#readings")


def _against_the_result(job: Job, result: Result) -> Iterator[Slip]:
    if (
        job.kind.is_usually_on_site
        and not job.place
        and scope_for(job.item, job.performed_on, is_on_site=True)
        and any(point.cmc is None for point in result.points)
    ):
        yield "place", "place", _("The job names no place, so the scope for work on site does not apply to it.")
    ohms, current = max(point.item_ohms or 0 for point in result.points), Decimal(job.current_mA or 0)
    is_measured = job.item.nominal_ohms or result.item_self_heating_K is not None
    if not is_measured and float(current) ** 2 * ohms / 1000 > _MOST_POWER_IN_A_BEAD_MW:
        yield (
            "current",
            "current_mA",
            _("A current of %(current)s mA is unusual for this thermometer.", current=current),
        )
    if job.tolerance_rows and (without := next((point for point in result.points if not point.verdict), None)):
        text = _("No row of the tolerance holds at %(nominal)s °C, so it gets no verdict.", nominal=without.nominal)
        yield "tolerance", "tolerance_rows", text
    for own in map(extra, job.extras):
        budgets = [point.budget for point in result.points if not own.where or own.where.covers(point.nominal)]
        if not budgets:
            yield "contribution", "extras", _("“%(name)s” applies to none of the points.", name=own.name)
        elif own.spread.size >= 1 and all(own.spread.u > 0.99 * budget.u for budget in budgets):
            text = _(
                "“%(name)s” is %(size)s °C, and nearly all of U. Is it in mK?", name=own.name, size=own.spread.size
            )
            yield "contribution", "extras", text


def _beyond_the_item(job: Job, result: Result) -> Iterator[Query]:
    made_for = job.item.working_range
    for point in result.points:
        celsius = point.reference_celsius
        if made_for and not float(made_for.lower) - ALLOWANCE_K <= celsius <= float(made_for.upper) + ALLOWANCE_K:
            text = _(
                "At %(nominal)s °C the temperature was %(celsius)s °C, which the item is not made for.",
                nominal=point.nominal,
                celsius=round_to_place(celsius, -2),
            )
            yield Query("beyond-item", Strength.QUERIED, job.measurand.about(text), job.item.field_url("upper_celsius"))


def record_queries(job: Job, series: Sequence[Series], result: Result | None) -> Iterator[Query]:
    yield from _room(job)
    if series and job.state != Job.State.ISSUED:  # an audit cites the log itself, which may have come since
        yield from log_queries(job)
    yield from _short_logs(job, series)
    slips = [
        *_dates(job, series),
        *_conditions(job),
        *_heating(job, series),
        *_item(job),
        *_terms(job),
        *_fractions(job),
        *_as_a_source(job),
    ]
    result = result and result.of_its_points()
    slips += (
        (check, field, job.measurand.about(text))
        for check, field, text in (_against_the_result(job, result) if result else ())
    )
    for check, field, text in slips:
        url = job.field_url(field) if field else f"{job.get_absolute_url()}#readings"
        yield Query(check, Strength.QUERIED, text, url)
    if result:
        yield from _beyond_the_item(job, result)
