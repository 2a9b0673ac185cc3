"""The tests of IEC 60751 clause 6 and IEC 751 clause 4, each with its edition's limit where it gives one."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum

from metrology.conformity import Rule, Verdict, decide
from metrology.curves import CurveData
from metrology.editions import EDITIONS
from metrology.messages import InputError
from metrology.messages import message as _
from metrology.rounding import last_place, round_like, round_to_place, round_uncertainty
from metrology.tolerances import Tolerance


class Method(StrEnum):
    TOLERANCE = "tolerance"
    INSULATION = "insulation"
    CHANGE = "change"  # of resistance, as a temperature
    VALUE = "value"
    OBSERVATION = "observation"


class Outcome(StrEnum):
    """From best to worst."""

    RECORDED = "recorded"
    PASS = "pass"
    UNDECIDED = "undecided"  # the uncertainty straddles the limit: a supplier may not accept, nor a user reject
    FAIL = "fail"


@dataclass(frozen=True)
class Requirement:
    clause: str
    method: Method
    unit: str = "°C"
    limit: str = ""  # a figure; or else
    share_of_tolerance: float = 0.0
    celsius: tuple[int, int] | None = None  # where it is made. (0, 0) needs no asking.
    volts: tuple[int, int] | None = None
    least_hours: int = 0
    least_cycles: int = 0

    @property
    def inputs(self) -> list[str]:
        own = {
            Method.TOLERANCE: ["ohms", "U"],
            Method.INSULATION: ["value", "volts"],
            Method.CHANGE: ["ohms_before", "ohms"],
            Method.VALUE: ["value"],
            Method.OBSERVATION: [],
        }[self.method]
        asked = {"celsius": self.celsius not in (None, _ICE), "hours": self.least_hours, "cycles": self.least_cycles}
        return [*(name for name, is_asked in asked.items() if is_asked), *own]


_ICE, _ANYWHERE = (0, 0), (-200, 850)
_UNBOUNDED = 100_000


def _observed(clause: str) -> Requirement:
    return Requirement(clause, Method.OBSERVATION, "")


def _change(clause: str, limit: str, at: tuple[int, int] = _ICE, hours: int = 0, cycles: int = 0) -> Requirement:
    return Requirement(clause, Method.CHANGE, limit=limit, celsius=at, least_hours=hours, least_cycles=cycles)


def _within(
    clause: str, share: float = 1.0, at: tuple[int, int] = _ICE, hours: int = 0, cycles: int = 0
) -> Requirement:
    return Requirement(
        clause, Method.CHANGE, share_of_tolerance=share, celsius=at, least_hours=hours, least_cycles=cycles
    )


def _since_2008(clauses: str, **others: Requirement) -> dict[str, Requirement]:
    """The two editions number these differently, and ask the same."""
    (
        acceptance, insulation, sheath, dimensions, tolerances, resistor_stability, stability, self_heating, hot,
        response, thermoelectric, cycling, hysteresis, immersion, capacitance, inductance, dielectric, drop,
    ) = clauses.split()  # fmt: skip
    tests = {
        "acceptance": Requirement(acceptance, Method.TOLERANCE, celsius=(-5, 30)),
        "insulation": Requirement(insulation, Method.INSULATION, "MΩ", "100", volts=(100, _UNBOUNDED)),
        "sheath": _observed(sheath),
        "dimensions": _observed(dimensions),
        "tolerances": Requirement(tolerances, Method.TOLERANCE, celsius=_ANYWHERE),
        "resistor_stability": _within(resistor_stability, hours=1000),
        "stability": _within(stability, hours=672),
        "self_heating": _within(self_heating, 0.25, (0, 30)),
        "hot_insulation": Requirement(hot, Method.INSULATION, "MΩ", celsius=(0, 850), volts=(10, _UNBOUNDED)),
        "response": Requirement(response, Method.VALUE, "s"),
        "thermoelectric": _within(thermoelectric, at=_ANYWHERE),
        "cycling": _within(cycling, cycles=10),
        "hysteresis": _within(hysteresis, at=_ANYWHERE),
        "immersion": Requirement(immersion, Method.VALUE, "mm"),
        "capacitance": Requirement(capacitance, Method.VALUE, "pF"),
        "inductance": Requirement(inductance, Method.VALUE, "µH"),
        "dielectric": _observed(dielectric),
        "drop": _observed(drop),
    }
    return dict(sorted((tests | others).items(), key=lambda test: test[1].clause))


_REQUIREMENTS = {
    2022: _since_2008(
        "6.2.1/6.3.1 6.3.2 6.3.3 6.3.4 6.4.1/6.5.1 6.4.2 6.5.2 6.4.3/6.5.3 6.5.4 6.5.5 6.5.6 6.5.7 6.5.8 6.5.9 "
        "6.6.2 6.6.3 6.6.4 6.6.6",
        vibration=_observed("6.6.5"),
        cold_seal=_observed("6.6.7"),
    ),
    2008: _since_2008(
        "6.2.1/6.3.4 6.3.1 6.3.2 6.3.3 6.4.1 6.4.2 6.5.3 6.4.3/6.5.7 6.5.1 6.5.2 6.5.4 6.5.5 6.5.6 6.5.8 "
        "6.6.1 6.6.2 6.6.3 6.6.5",
        vibration=_change("6.6.4", "0.1", hours=150),
    ),
    1983: {
        "insulation": Requirement("4.2.1", Method.INSULATION, "MΩ", "100", volts=(10, 100)),
        "acceptance": Requirement("4.2.2", Method.TOLERANCE, celsius=_ANYWHERE),
        "hot_insulation": Requirement("4.3.1", Method.INSULATION, "MΩ", celsius=(100, 850), volts=(0, 10)),
        "tolerances": Requirement("4.3.2", Method.TOLERANCE, celsius=_ANYWHERE),
        "response": Requirement("4.3.3", Method.VALUE, "s"),
        "self_heating": _change("4.3.4", "0.3"),
        "immersion": Requirement("4.3.5", Method.VALUE, "mm"),
        "thermoelectric": Requirement("4.3.6", Method.VALUE, "µV", "20"),
        "limiting_temperatures": _within("4.3.7", hours=250),
        "cycling": _within("4.3.8", cycles=10),
        "drop": _observed("4.4.1"),
        "vibration": _change("4.4.2", "0.05", hours=150),
        "pressure": _change("4.4.3", "0.05"),
    },
}

# The least insulation in MΩ, up to each rated maximum temperature.
_HOT_INSULATION = {250: "20", 450: "2", 650: "0.5", 850: "0.2"}
_HOT_INSULATION_1983 = {300: "10", 500: "2", 850: "0.5"}


def requirements(edition: str) -> dict[str, Requirement]:
    return _REQUIREMENTS[EDITIONS[edition].rules_of]


@dataclass(frozen=True)
class Finding:
    """The figures as printed. `limit` is a least value for insulation, and otherwise a greatest size."""

    outcome: Outcome
    value: Decimal | None = None
    U: Decimal | None = None
    limit: Decimal | None = None


def _check_conditions(required: Requirement, given: Mapping[str, Decimal]) -> None:
    for name, ends, unit in (("celsius", required.celsius, "°C"), ("volts", required.volts, "V")):
        if ends and name in given and not ends[0] <= given[name] <= ends[1]:
            if ends[1] == _UNBOUNDED:
                raise InputError(_("This test needs at least %(least)s %(unit)s.", least=ends[0], unit=unit))
            raise InputError(
                _(
                    "This test is made at %(least)s %(unit)s to %(most)s %(unit)s.",
                    least=Decimal(ends[0]),
                    most=ends[1],
                    unit=unit,
                )
            )
    if given.get("hours", 0) < required.least_hours:
        raise InputError(_("This test needs at least %(least)s %(unit)s.", least=required.least_hours, unit="h"))
    if given.get("cycles", 0) < required.least_cycles:
        raise InputError(_("This test needs at least %(least)s cycles.", least=required.least_cycles))


def _outcome(passes: bool) -> Outcome:
    return Outcome.PASS if passes else Outcome.FAIL


def judge(
    edition: str, test: str, r0: float, tolerance: Tolerance, given: Mapping[str, Decimal], satisfactory: bool = True
) -> Finding:
    """`given` has the requirement's `inputs`. `satisfactory` is what was seen, where a test is an observation."""
    required, is_1983 = requirements(edition)[test], EDITIONS[edition].rules_of == 1983
    _check_conditions(required, given)
    celsius = given.get("celsius", Decimal(0))
    if required.method is Method.OBSERVATION:
        return Finding(_outcome(satisfactory))
    if required.method is Method.INSULATION:
        table = _HOT_INSULATION_1983 if is_1983 else _HOT_INSULATION
        least = Decimal(required.limit or next(limit for upper, limit in table.items() if celsius <= upper))
        return Finding(_outcome(given["value"] >= least), given["value"], limit=least)
    if required.method is Method.VALUE:
        most = Decimal(required.limit) if required.limit else None
        return Finding(_outcome(given["value"] <= most) if most else Outcome.RECORDED, given["value"], limit=most)

    curve = CurveData(EDITIONS[edition].curve, {"R0": r0}).curve()
    if "celsius" in given and not tolerance.applies_at(round_to_place(celsius, 0)):
        raise InputError(
            _("%(nominal)s °C is outside the range of the tolerance class, so it has no verdict.", nominal=celsius)
        )
    measured = curve.celsius(float(given["ohms"]))
    if abs(measured - float(celsius)) > 50:
        raise InputError(_("%(ohms)s Ω is not a resistance at %(celsius)s °C.", ohms=given["ohms"], celsius=celsius))
    if required.method is Method.CHANGE:
        change = round_to_place(measured - curve.celsius(float(given["ohms_before"])), -4)
        limit = round_to_place(float(required.limit or required.share_of_tolerance * tolerance.at(float(celsius))), -4)
        return Finding(_outcome(abs(change) <= limit), change, limit=limit)

    expanded = round_uncertainty(given["U"])
    deviation = round_like(measured - float(celsius), expanded)
    limit = round_to_place(tolerance.at(float(celsius)), min(last_place(expanded), -3))
    accepted, tolerated = (
        decide(deviation, expanded, limit, Rule.SIMPLE if is_1983 else rule) is Verdict.PASS
        for rule in (Rule.SUPPLIER, Rule.USER)
    )
    return Finding(_outcome(accepted) if accepted == tolerated else Outcome.UNDECIDED, deviation, expanded, limit)
