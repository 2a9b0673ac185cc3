"""Seeded complaints, each with one planted cause or none, told through the laboratory's own services.

The readings come from a simulated bench that knows the truth. The investigation and the audit get only the records.
"""

import datetime as dt
import random
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

from django.db import transaction

from audits.services.walks.certificate import CertificateWalk
from calibration.models import Certificate, Job, Procedure
from calibration.services import procedures, review
from calibration.services.consultations import consult
from calibration.services.queries import QUERIES
from calibration.services.readings import save_readings
from complaints.content import Cause, Inquiry, Outcome
from complaints.models import Complaint
from complaints.services import handling
from complaints.services.intake import save_complaint
from complaints.services.investigation import latest_investigation
from instruments.models import Calibration, Check, Instrument, Kind, Routine
from instruments.services import confirmation
from instruments.services.upkeep import save_check
from laboratory.models import today
from lims.demo import equipment, jobs, people
from lims.demo.timeline import morning
from records import clock
from records.errors import Refused
from records.evidence import Evidence, Standing, findings_in
from records.models import Work
from records.services.editing import save_record
from records.services.work import perform

FIRST, SECOND, THIRD = dt.date(2023, 4, 3), dt.date(2024, 4, 1), dt.date(2025, 3, 31)  # the standards' calibrations
MEDIA = {"0": "ICE-01", "50": "BATH-01", "100": "BATH-01", "200": "BATH-02"}
PRTS = {
    "PRT-01": (100.0123, 3.9092e-3, -5.801e-7),
    "PRT-02": (99.9871, 3.9071e-3, -5.769e-7),
    "PRT-03": (100.0410, 3.9085e-3, -5.790e-7),
}
RESISTORS = {"RS-01": 100.00012, "RS-02": 100.0262, "RS-03": 99.9815}
ITEMS = {"DT": (0.012, 2e-4), "PT": (-0.04, 3e-4), "PEER-1": (0.03, -1e-4), "PEER-2": (-0.02, 1e-4)}  # offset, slope
LARGE_U = ("coarser equipment", "worse calibration", "mistyped U", "unstable item", "need not captured")
SOUND, TRACELESS = "none", "no trace in the records"
# Seed n has the plant at n modulo their number.
PLANTS = (
    *["drift"] * 4,
    *["mistyped coefficient"] * 3,
    *["mistyped reading"] * 2,
    *["wrong resistor"] * 2,
    "unsteady bath",
    "gradient in the bath",
    *["item moved"] * 2,
    *LARGE_U,
    *[SOUND] * 4,
    TRACELESS,
)


def _ohms(r0: float, a: float, b: float, celsius: float) -> float:
    return r0 * (1 + a * celsius + b * celsius**2)


@contextmanager
def on(day: dt.date) -> Iterator[None]:
    with clock.as_of(morning(day)):
        yield


@dataclass(frozen=True)
class Bench:
    """What is really so on one day. Sizes are in kelvin."""

    references: tuple[str, ...] = ("PRT-01", "PRT-02")
    too_high: dict[str, tuple[float, float]] = field(default_factory=dict)  # by reference: at 0 °C, and per kelvin
    resistor: str = "RS-01"
    media: dict[str, str] = field(default_factory=lambda: MEDIA)
    item_moved: float = 0.0
    zero_change: float = 0.002
    wander: dict[str, float] = field(default_factory=dict)  # by medium, as is the next
    gradient: dict[str, float] = field(default_factory=dict)
    slip: tuple[int, str, float] | None = None  # series, column and size

    def reference_ohms(self, code: str, celsius: float) -> float:
        offset, slope = self.too_high.get(code, (0.0, 0.0))
        return _ohms(*PRTS[code], celsius + offset + slope * celsius)


class Laboratory:
    """With two years of calibrations, and one earlier certificate for each item."""

    def __init__(self) -> None:
        self.chance = random.Random(0)
        with on(people.FOUNDED):
            self.cast = people.found()
            self.technician, self.quality = self.cast.people["technician"], self.cast.people["quality"]
            for person in self.cast.people.values():
                person.check_password = cache(person.check_password)  # type: ignore[method-assign]
            self.equipment = equipment.add_instruments(self.cast)
            for (
                one
            ) in self.equipment.values():  # judging each calibration against the CMC is slow, and beside the point
                save_record(self.technician, one, {"supports_cmc": False})
                one.refresh_from_db()
            spares: dict[str, dict[str, Any]] = {"PRT-03": {"kind": Kind.PRT, "nominal_ohms": "100", "wires": 4}}
            for code, values in (spares | {code: {"kind": Kind.RESISTOR} for code in ("RS-02", "RS-03")}).items():
                own = {"code": code, "interval_months": 12, "supports_cmc": False}
                self.equipment[code] = save_record(self.technician, Instrument(), own | values)
            self.items = {code: self.new_item(code, code) for code in ITEMS}
            quick = {
                "code": "PC-02",
                "title": "Quick",
                "method": "M",
                "extras": [{"name": "Short wait", "size": "0.07"}],
            }
            self.quick = procedures.approve(
                self.quality, save_record(self.quality, Procedure(), quick), password=people.PASSWORD
            )
        self._calibrate_all(FIRST)
        with on(dt.date(2023, 10, 2)):
            for code, item in self.items.items():
                self.certify(item, code, Bench())
        self._calibrate_all(SECOND)

    def new_item(self, code: str, like: str) -> Instrument:
        pt100 = {"kind": Kind.PRT, "nominal_ohms": "100", "wires": 4}
        values = pt100 if like == "PT" else {"kind": Kind.DIRECT_READING, "resolution": "0.001"}
        return jobs.add_item(self.cast, "services", code, serial_number=f"S{code}", **values)

    def figures(self, code: str, bench: Bench) -> dict[str, Any]:
        """As a calibration would find them, with its own small errors."""
        if code in PRTS:
            r0, at_100, at_200 = (bench.reference_ohms(code, t) for t in (0, 100, 200))
            b = (at_200 - 2 * at_100 + r0) / r0 / 2e4
            a = (at_100 / r0 - 1) / 100 - 100 * b + self.chance.gauss(0, 1e-8)
            rows = [{"lower": "0", "upper": "290", "U": "0.010"}]
            coefficients = {"r0": f"{r0 + self.chance.gauss(0, 1e-4):.4f}", "a": f"{a:.6e}", "b": f"{b:.4e}"}
            return coefficients | {"uncertainties": rows, "drift_celsius": "0.002", "self_heating_celsius": "0.003"}
        if code in RESISTORS:
            ohms = f"{RESISTORS[code] + self.chance.gauss(0, 2e-5):.5f}"
            return {"ohms": ohms, "uncertainty_relative": "1.0e-6", "drift_per_year": "0"}
        if code == "BR-01":
            return {
                "readout_ranges": [{"unit": "ratio", "lower": "0", "upper": "4", "U": "2e-6", "resolution": "1e-6"}]
            }
        if not (medium := self.equipment[code]).lower_celsius:
            return {"uncertainty_celsius": "0.004"}
        uniformity = 0.08 if code == "BLOCK-01" else 0.01 + abs(bench.gradient.get(code, 0))
        ends = {"lower": medium.lower_celsius, "upper": medium.upper_celsius}
        return {"medium_ranges": [ends | {"stability": "0.003", "uniformity": f"{uniformity:.3f}"}]}

    def _calibrate_all(self, day: dt.date) -> None:
        with on(day):
            for code in sorted(set(self.equipment) - {"TPW-01"}):
                self.calibrate(code, Bench())

    def calibrate(self, code: str, bench: Bench, may_reject: bool = False, **values: Any) -> Calibration:
        given = {"instrument": self.equipment[code], "calibrated_on": today(), "issuer": "Fictional Institute"}
        given |= {"certificate_number": f"{code}/{today()}", **self.figures(code, bench), **values}
        return self.accept(confirmation.save_calibration(self.technician, Calibration(), given), may_reject)

    def accept(self, calibration: Calibration, may_reject: bool = False) -> Calibration:
        """Careless people: they wave each query through."""
        with suppress(Refused):
            return confirmation.confirm(self.technician, calibration)
        if keys := [query.key for query in confirmation.QUERIES.of(calibration) if query.is_open]:
            confirmation.QUERIES.answer(self.technician, calibration, dict.fromkeys(keys, "It is as on the paper."))
        if not confirmation.concede.applies_to(calibration):
            return confirmation.confirm(self.technician, calibration)
        if may_reject:
            return confirmation.reject(self.technician, calibration, reason="It has moved.")
        return confirmation.concede(self.quality, calibration, reason="We need it.", password=people.PASSWORD)

    def check(self, code: str, bench: Bench) -> None:
        if not (routine := Routine.objects.filter(instrument=self.equipment[code]).first()):
            plan = {"instrument": self.equipment[code], "title": "R at 0.01 °C", "every": 12, "first_due": today()}
            limits = {"centre": f"{Bench().reference_ohms(code, 0.01):.4f}", "action_limit": "0.0016"}
            routine = save_record(self.technician, Routine(), plan | limits | {"unit": "ohm", "celsius": "0.01"})
        value = bench.reference_ohms(code, 0.01) + self.chance.gauss(0, 1.5e-4)
        save_check(self.technician, Check(), {"routine": routine, "value": f"{value:.5f}"})

    def _series(self, like: str, bench: Bench, number: int, step: str, nominal: str) -> dict[str, Any]:
        chance, medium, ohms = self.chance, bench.media[nominal], RESISTORS[bench.resistor]
        wander, (offset, slope) = bench.wander.get(medium, 0.0), ITEMS[like]
        truth = [float(nominal)] * 10
        if medium != "ICE-01":
            truth = [
                t + 0.3 * (t < 100) - 0.15 + chance.gauss(0, 0.001) + chance.uniform(-wander, wander) for t in truth
            ]
        error = offset + slope * float(nominal) + bench.item_moved + bench.gradient.get(medium, 0.0)
        error += bench.zero_change * (step == "zero-final") + chance.gauss(0, 0.001)
        columns = {"item": [t + error + chance.gauss(0, 0.002) for t in truth]}
        for count, _code in enumerate(bench.references if medium != "ICE-01" else (), 1):
            columns[f"reference_{count}"] = [t + chance.gauss(0, 0.0003) for t in truth]
        if bench.slip and bench.slip[0] == number:
            columns.get(bench.slip[1], columns["item"])[chance.randrange(10)] += bench.slip[2]

        def typed(name: str, t: float) -> str:
            if name != "item":
                return f"{bench.reference_ohms(bench.references[int(name[-1]) - 1], t) / ohms:.6f}"
            return f"{_ohms(100, 3.9083e-3, -5.775e-7, t) / ohms:.6f}" if like == "PT" else f"{t:.3f}"

        return {
            "step": step,
            "nominal": nominal,
            **{name: [typed(name, t) for t in own] for name, own in columns.items()},
        }

    def _issue(self, job: Job) -> Job:
        """Careless people again. They answer and consult only when they are stopped."""
        try:
            review.submit(self.technician, job)
        except Refused:
            keys = [query.key for query in QUERIES.of(job) if query.is_open]
            QUERIES.answer(self.technician, job, dict.fromkeys(keys, "It is as it was read."))
            review.submit(self.technician, job)
        with suppress(Refused):
            return review.approve(self.cast.people["signatory"], job, password=people.PASSWORD)
        consult(self.technician, job, contact="Purchasing", contacted_on=today(), summary="Told.", decision="issue")
        return review.approve(self.cast.people["signatory"], job, password=people.PASSWORD)

    def certify(self, item: Instrument, like: str, bench: Bench, **values: Any) -> Certificate:
        references = [*(self.equipment[code] for code in bench.references), None]
        named = {
            "reference_1": references[0],
            "reference_2": references[1],
            "procedure": Procedure.objects.get(code="PC-01"),
        }
        values |= {"current_mA": "1.0"} if like == "PT" else {}
        job = jobs.open_job(self.cast, self.equipment, item, bench.media, **named | values)
        steps = [*(("point", t) for t in bench.media), ("zero-final", "0")]
        job = save_readings(self.technician, job, [self._series(like, bench, n, *step) for n, step in enumerate(steps)])
        while work := Work.objects.filter(status="queued").exclude(kind__contains="print").first():
            perform(work.pk)
        certificate: Certificate = self._issue(job).certificates.get()
        return certificate


@dataclass
class Trial:
    seed: int
    plant: str
    cause: tuple[str, str] | None  # its key, and the equipment's code if it has one
    measured_since: set[str]  # the standards with a check or a calibration after the work
    inquiry: Inquiry
    audited: list[Evidence]  # by the vertical audit
    story: dict[str, Any]

    @property
    def findings(self) -> list[Evidence]:
        return findings_in(self.audited)

    @property
    def doubts(self) -> set[str]:
        """The kinds of thing that the audit leaves to judgement."""
        return {one.text.text for one in self.audited if one.standing is Standing.JUDGEMENT}

    def _is_it(self, cause: Cause) -> bool:
        return self.cause is not None and cause.key == self.cause[0] and self.cause[1] in ("", cause.equipment)

    @property
    def ranks_first(self) -> bool:
        return bool(self.inquiry.causes) and self._is_it(self.inquiry.causes[0])

    @property
    def blames_sound_equipment(self) -> bool:
        at_fault = self.story.get("at_fault") or (self.cause and self.cause[1])
        return any(cause.equipment not in ("", at_fault) for cause in self.inquiry.causes)

    @property
    def is_confidently_wrong(self) -> bool:
        causes = self.inquiry.causes
        return bool(causes) and not self._is_it(causes[0]) and not causes[0].to_confirm

    @property
    def clears_without_evidence(self) -> bool:
        """It rules out what was planted, or the drift or state of equipment that nobody has measured since."""
        cleared = [one for one in self.inquiry.hypotheses if one.outcome is Outcome.RULED_OUT]
        unmeasured = (one.key in ("drift", "medium") and one.equipment not in self.measured_since for one in cleared)
        planted = (self.cause and one.key == self.cause[0] and one.equipment in ("", self.cause[1]) for one in cleared)
        return any(unmeasured) or any(planted) or not all(one.evidence for one in cleared)


class _Story:
    """One case, from the standards' second calibration to the complaint."""

    def __init__(self, laboratory: Laboratory, seed: int) -> None:
        self.lab, self.plant = laboratory, PLANTS[seed % len(PLANTS)]
        chance = self.chance = laboratory.chance = random.Random(seed)
        self.day = SECOND + dt.timedelta(chance.randrange(120, 300))
        self.like, self.size = chance.choice(["DT", "PT"]), chance.choice([-1, 1]) * chance.uniform(0.07, 0.3)
        self.bench = Bench(chance.choice([("PRT-01", "PRT-02"), ("PRT-01",), ("PRT-02",)]))
        self.reference = chance.choice(self.bench.references)
        # What the records will hold.
        self.has = {name: chance.random() < 0.5 for name in ("figures", "checks", "calibrations")}
        self.has |= {"history": chance.random() < 0.8, "later": chance.random() < 0.2, "peers": chance.random() < 0.1}
        self.afterwards = self.bench
        self.cause: tuple[str, str] | None = None
        self.job: dict[str, Any] = {}
        self.notes: dict[str, Any] = {}
        self.correct_it: dict[str, Any] = {}
        self.their_offset = 0.0

    def _at_least_one(self, *names: str) -> None:
        if not any(self.has[name] for name in names):
            self.has[self.chance.choice(names)] = True

    def _drifted(self, share: float) -> Bench:
        size = self.size * share * len(self.bench.references)
        own = (size / 2, size / 400) if self.notes.get("in the slope") else (size, 0.0)
        return replace(self.bench, too_high={self.reference: own})

    def _plant_drift(self) -> None:
        self._at_least_one("checks", "calibrations")
        self.notes |= {"step": self.chance.random() < 0.4, "in the slope": self.chance.random() < 0.4}
        growth = 1.0 if self.notes["step"] else (THIRD - SECOND) / (self.day - SECOND)
        self.cause, self.afterwards, self.bench = ("drift", self.reference), self._drifted(growth), self._drifted(1)

    def _enter_anew(self, code: str, **values: Any) -> Calibration:
        """As if it had been entered so in the first place, or by an edit."""
        lab, old = self.lab, self.lab.equipment[code].calibrations.all()[0]
        if self.chance.random() < 0.3:
            self.notes["by an edit"] = True
            return lab.accept(confirmation.save_calibration(lab.technician, old, values, reason="Tidied."))
        confirmation.save_calibration(lab.technician, old, {"is_void": True}, reason="Entered twice.")
        return lab.calibrate(code, Bench(), calibrated_on=SECOND, **values)

    def _plant_mistyped_coefficient(self) -> None:
        code, name = self.chance.choice([(self.reference, "r0"), (self.reference, "a"), ("RS-01", "ohms")])
        right = getattr(self.lab.equipment[code].calibrations.all()[0], name)
        size = self.size * (len(self.bench.references) if code in PRTS else 1)
        wrong = {"r0": f"{float(right) + 0.39 * size:.4f}", "a": f"{float(right) + 2e-5 * size:.6e}"}
        calibration = self._enter_anew(code, **{name: wrong.get(name, f"{float(right) + 0.3 * size:.5f}")})
        self.cause, self.notes["field"] = ("coefficient", code), name
        if self.chance.random() < 0.3:
            self.notes["corrected since"], self.correct_it = True, {"record": calibration, "values": {name: right}}
        elif not self.has["history"]:
            self._at_least_one("figures", "calibrations")

    def _plant_mistyped_reading(self) -> None:
        size = self.chance.choice([-1, 1]) * self.chance.choice([0.3, 0.5, 0.9, 1, 2])
        slip = self.chance.randrange(5), self.chance.choice(["item", "item", "reference_1"]), size
        self.cause, self.bench = ("reading", ""), replace(self.bench, slip=slip)

    def _plant_wrong_resistor(self) -> None:
        self._at_least_one("figures", "history")
        self.cause, self.bench = (
            ("mix_up", "RS-01"),
            replace(self.bench, resistor=self.chance.choice(["RS-02", "RS-03"])),
        )

    def _plant_unsteady_bath(self) -> None:
        bath = self.chance.choice(["BATH-01", "BATH-02"])
        self.cause, self.bench = ("steadiness", bath), replace(self.bench, wander={bath: abs(self.size)})

    def _plant_gradient_in_the_bath(self) -> None:
        bath, self.has["calibrations"] = self.chance.choice(["BATH-01", "BATH-02"]), True
        self.cause, self.bench = ("medium", bath), replace(self.bench, gradient={bath: self.size})
        self.afterwards = self.bench

    def _plant_item_moved(self) -> None:
        """Without a result of ours on each side of the move, nothing could tell it from a fault of ours."""
        self.cause, self.has["history"], self.has["calibrations"] = ("moved", ""), True, True
        self.afterwards, self.their_offset = replace(self.bench, item_moved=self.size), self.size
        if self.chance.random() < 0.5:
            self.bench, self.has["figures"], self.notes["when"] = self.afterwards, False, "before"
        else:
            self.has["later"], self.notes["when"] = True, "after"

    def _plant_a_large_U(self) -> None:
        self.has["history"], self.has["figures"] = True, False
        if self.plant == "coarser equipment":
            self.cause, self.bench = ("equipment", "BLOCK-01"), replace(self.bench, media=MEDIA | {"200": "BLOCK-01"})
        elif self.plant == "unstable item":
            self.cause, self.bench = ("item", ""), replace(self.bench, zero_change=self.size / 2)
        elif self.plant == "need not captured":
            self.cause, self.job = ("need", ""), {"procedure": self.lab.quick}
        else:
            is_typo = self.plant == "mistyped U"
            rows = [
                {"lower": "0", "upper": "290", "U": "0.10" if is_typo else f"{self.chance.uniform(0.05, 0.07):.3f}"}
            ]
            self.cause = "entry" if is_typo else "calibration", self.reference
            self.lab.calibrate(self.reference, Bench(), uncertainties=rows)

    def _plant_none(self) -> None:
        """The complainant may be wrong."""
        self.their_offset = self.size * (self.chance.random() < 0.6)

    def _plant_no_trace_in_the_records(self) -> None:
        """A lone reference that nobody measures again, or an item that is not immersed deeply enough."""
        self.has["figures"], self.bench = True, Bench((self.reference,))
        if self.chance.random() < 0.5:
            self.has |= {"checks": False, "calibrations": False, "later": False}
            self.bench, self.notes["at_fault"] = self._drifted(1), self.reference
        else:
            self.bench = replace(self.bench, gradient={"BATH-01": self.size / 2, "BATH-02": self.size})
        self.afterwards = Bench(self.bench.references)

    def _since(self, item: Instrument) -> set[str]:
        lab, bench, measured = self.lab, self.bench, set[str]()
        if self.has["checks"]:
            with on(self.day + dt.timedelta(20)):
                share = 1.0 if self.notes.get("step") else 1 + 20 / (self.day - SECOND).days
                for code in bench.references:
                    lab.check(code, self._drifted(share) if self.plant == "drift" else bench)
                    measured.add(code)
        if self.correct_it:
            with on(self.day + dt.timedelta(30)):
                lab.accept(confirmation.save_calibration(lab.technician, reason="A slip.", **self.correct_it))
        if self.has["later"] and self.plant not in ("drift", "mistyped coefficient"):
            with on(self.day + dt.timedelta(40)):
                lab.certify(item, self.like, replace(self.afterwards, gradient={}))
        if self.has["calibrations"]:
            with on(THIRD):
                for code in [
                    *bench.references,
                    "RS-01",
                    "BR-01",
                    "ICE-01",
                    *bench.gradient.keys() & self.afterwards.gradient,
                ]:
                    lab.calibrate(code, self.afterwards, may_reject=self.chance.random() < 0.5)
                    measured.add(code)
        return measured

    def _complain(self, certificate: Certificate) -> Inquiry:
        values: dict[str, Any] = {"title": "A result", "description": "We doubt it.", "certificate": certificate}
        if self.has["figures"]:
            (offset, slope), points = ITEMS[self.like], list(MEDIA)
            errors = {t: offset + slope * float(t) + self.their_offset + self.chance.gauss(0, 0.005) for t in points}
            values["own_results"] = [
                {"nominal": t, "error": f"{error:.3f}", "U": "0.025"} for t, error in errors.items()
            ]
            values["measured_on"] = self.day + dt.timedelta(35)
        if self.plant in LARGE_U and self.chance.random() < 0.5:
            values["required_U"] = "0.025"
        complaint = save_complaint(self.lab.cast.people["customer3"], Complaint(), values)
        complaint = handling.confirm(self.lab.quality, handling.acknowledge(self.lab.quality, complaint))
        investigation = latest_investigation(complaint)
        assert investigation
        return investigation.content

    def tell(self, seed: int) -> Trial:
        lab = self.lab
        with on(SECOND + dt.timedelta(7)):
            getattr(self, "_plant_a_large_U" if self.plant in LARGE_U else f"_plant_{self.plant.replace(' ', '_')}")()
            for code in self.bench.references * self.has["checks"]:
                lab.check(code, Bench())
        with on(self.day):
            item = lab.items[self.like] if self.has["history"] else lab.new_item("NEW", self.like)
            certificate = lab.certify(item, self.like, self.bench, **self.job)
            for code in ("PEER-1", "PEER-2") * self.has["peers"]:
                lab.certify(lab.items[code], code, Bench(self.bench.references, self.bench.too_high))
        measured = self._since(item)
        with on(THIRD + dt.timedelta(14)):
            # Before the complaint, so that the audit finds only what it finds by itself.
            stations = CertificateWalk(certificate).stations()
            said = (one for station in stations for one in station.evidence)
            audited = [one for one in said if one.text.text != "It has no PDF."]  # none is made here
            inquiry = self._complain(certificate)
        story = {"item": self.like, "size": round(self.size, 3), "references": self.bench.references, **self.notes}
        story["records"] = [name for name, has in self.has.items() if has]
        return Trial(seed, self.plant, self.cause, measured, inquiry, audited, story)


def trial(laboratory: Laboratory, seed: int) -> Trial:
    """Leaves the laboratory as it was."""
    with transaction.atomic():
        told = _Story(laboratory, seed).tell(seed)
        transaction.set_rollback(True)
    for instrument in laboratory.equipment.values():
        instrument.refresh_from_db()
    return told
