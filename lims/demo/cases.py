"""The demo's complaints, nonconforming work, actions and risks."""

import datetime as dt
from decimal import Decimal
from functools import partial

from calibration.models import Certificate
from calibration.services.readings import save_readings
from complaints.models import Action, Complaint, Hold, Impact, Nonconformity, Risk
from complaints.services import actions, handling, impact, recall
from complaints.services.cases import save_case
from complaints.services.holds import save_hold
from complaints.services.intake import save_complaint
from instruments.models import Calibration, Check, Instrument, Kind, Routine
from instruments.services import confirmation
from instruments.services.upkeep import save_check
from laboratory.models import today
from lims.demo import jobs
from lims.demo.people import PASSWORD, Cast
from lims.demo.timeline import Timeline
from records.models import Record
from records.services.editing import save_record


def arising_from(source: Record) -> dict[str, object]:
    return {"source_type": source._meta.label_lower, "source_id": source.pk}


def whys(*answers: str) -> list[dict[str, str]]:
    return [{"because": answer} for answer in answers]


def take_up(cast: Cast, complaint: Complaint) -> Complaint:
    quality = cast.people["quality"]
    return handling.confirm(quality, handling.acknowledge(quality, complaint))


def answer(cast: Cast, complaint: Complaint, finding: str, outcome: str) -> Complaint:
    quality = cast.people["quality"]
    handling.propose(quality, complaint, finding=finding, outcome=outcome)
    handling.approve(cast.people["admin"], complaint, password=PASSWORD)
    return handling.reply(quality, complaint)


def close(cast: Cast, complaint: Complaint, comment: str) -> Complaint:
    quality = cast.people["quality"]
    return handling.close(quality, handling.verify(quality, complaint, comment=comment))


def _tell_the_dry_block(timeline: Timeline, cast: Cast) -> None:
    """It is left where a person has analysed the cause, and the outcome is still to be proposed."""
    quality = cast.people["quality"]

    def own() -> Complaint:
        return Complaint.objects.get(certificate__item__code="REF-7")

    def complain() -> None:
        values = {
            "title": "The uncertainty is far above our criterion",
            "description": "REF-7 is our standard for work on site, and we need 0.030 °C. Your last three certificates "
            "gave 0.020 °C. With this one our own CMC no longer holds.",
            "certificate": Certificate.objects.filter(item__code="REF-7")[0],
        }
        save_complaint(cast.people["customer3"], Complaint(), values)

    def analyse() -> None:
        analysis = {
            "whys": whys(
                "The dry block's uniformity dominates the budget.",
                "The block stood in for the oil bath.",
                "The bath was out of service, and the job was due.",
                "Nobody reviewed the contract again after the change.",
                "Our procedure does not ask for that.",
            ),
            "branches": [
                {"branch": "equipment", "cause": "The oil bath has no spare"},
                {"branch": "method", "cause": "No new review when equipment changes"},
                {"branch": "people", "cause": "Purchasing was consulted, and not the customer's laboratory"},
                {"branch": "management", "cause": "The delivery date came first"},
            ],
            "root_cause": "Equipment was changed without a new contract review.",
        }
        complaint = save_complaint(quality, own(), analysis)
        handling.add_note(cast.people["signatory"], complaint, text="The oil bath is free again for a recalibration.")
        action = {
            "title": "Review the contract again whenever equipment is changed",
            "description": "A block stood in for a bath.",
        }
        save_case(quality, Action(), action | analysis | arising_from(complaint))
        risk = {"title": "There is no spare oil bath", "description": "Work above 100 °C stops when it fails."}
        save_case(quality, Risk(), risk | {"likelihood": 3, "impact": 4} | arising_from(complaint))

    timeline.add(timeline.ago(9), complain, lambda: take_up(cast, own()), analyse, every=2)


def _tell_the_serial_number(timeline: Timeline, cast: Cast) -> None:
    quality, technician = cast.people["quality"], cast.people["technician"]

    def own() -> Complaint:
        return Complaint.objects.get(certificate__item__code="TT-2001")

    def complain() -> None:
        values = {"title": "Wrong serial number", "description": "The plate says S2007, and the certificate S2001."}
        certificate = Certificate.objects.filter(item__code="TT-2001")[0]
        take_up(cast, save_complaint(cast.people["customer"], Complaint(), values | {"certificate": certificate}))

    def decide() -> None:
        analysis = {
            "whys": whys("The serial number was misread from a worn plate.", "Nobody compared it with the order."),
            "root_cause": "The item's identity is read once, by one person.",
        }
        complaint = save_complaint(quality, own(), analysis)
        plan = {
            "title": "Photograph each item's plate at receipt",
            "description": "A certificate gave a wrong serial number.",
            "correction": "The certificate was replaced.",
            "similar_cases": "The other certificates of this year agree with their orders.",
            "plan": "The technician photographs the plate, and the signatory compares it with the draft.",
            "criterion": "The next receipts all have a photograph, and no number is wrong.",
            "owner": technician,
        }
        action = actions.start(technician, save_case(quality, Action(), plan | analysis | arising_from(complaint)))
        actions.complete(technician, action, comment="It is in use.", check_on=today() + dt.timedelta(20))
        answer(cast, complaint, "justified", "We misread the plate, and we are sorry. The results are not affected.")

    def finish() -> None:
        actions.verify(quality, Action.arising_from(own()).get(), comment="No number has been wrong since.")
        close(cast, own(), "The customer has the replacement, and the action has worked.")

    timeline.add(timeline.ago(42), complain, decide, every=3)
    timeline.add(timeline.ago(17), finish)


def _tell_the_working_standard(timeline: Timeline, cast: Cast, equipment: jobs.Equipment) -> None:
    quality, technician = cast.people["quality"], cast.people["technician"]

    def check(value: str) -> None:
        if not (routine := equipment["WS-01"].routines.first()):
            plan = {"instrument": equipment["WS-01"], "title": "Ice point", "every": 6, "first_due": today()}
            limits = {"unit": "celsius", "centre": "0.004", "action_limit": "0.010"}
            routine = save_record(technician, Routine(), plan | limits)
        save_check(technician, Check(), {"routine": routine, "value": value})

    def use_it() -> None:
        item = jobs.add_item(cast, "works", "DT-0420", kind=Kind.DIRECT_READING, resolution="0.01")
        bench = {"reference_1": equipment["WS-01"], "reference_2": None, "readout": None, "resistor": None}
        terms = {"specification": "custom", "specification_name": "The maker's", "tolerance_celsius": "0.10"}
        points = {"0": "ICE-01", "50": "BATH-01"}
        job = jobs.open_job(cast, equipment, item, points, decision_rule="simple", **bench, **terms)
        jobs.issue(cast, jobs.measure(cast, job, 0.03, 0.0008))

    def contain() -> None:
        case = Nonconformity.objects.get(instrument=equipment["WS-01"])
        save_hold(quality, Hold(), {"nonconformity": case, "instrument": case.instrument, "releaser": quality})
        impact.save_impact(quality, Impact(), {"nonconformity": case, "course": "drift", **impact.first_guess(case)})

    def tell() -> None:
        text = "One of our thermometers had drifted. We will replace the certificate at no cost."
        recall.notify_customers(quality, Impact.objects.get(), which="significant", text=text)

    timeline.add(timeline.ago(186), partial(check, "0.005"))
    timeline.add(timeline.ago(30), use_it)
    timeline.add(timeline.ago(5), partial(check, "0.066"), contain, tell, every=1)


def _tell_the_drifted_reference(timeline: Timeline, cast: Cast, equipment: jobs.Equipment) -> None:
    """A complaint about a value. It is left where the outcome awaits approval."""
    technician, corrections = cast.people["technician"], {"0": 0.004, "50": 0.007, "100": 0.011}

    def calibrate_it(too_high: float) -> Calibration:
        """Outside. It drifts more, the hotter it is."""
        if "WS-02" not in equipment:
            own = {"code": "WS-02", "kind": Kind.DIRECT_READING, "description": "Portable standard"}
            keeping = {"resolution": "0.001", "interval_months": 12, "supports_cmc": False}
            criteria = [{"U": "0.020", "change": "0.020"}]
            equipment["WS-02"] = save_record(technician, Instrument(), own | keeping | {"criteria": criteria})
        rows = [
            {"indication": t, "correction": f"{size - too_high * (0.5 + float(t) / 200):.3f}", "U": "0.015"}
            for t, size in corrections.items()
        ]
        table = {"table_readings": [{"indication": "100", "celsius": str(100 + Decimal(rows[-1]["correction"]))}]}
        paper = {"issuer": "Fictional Metrology Institute", "certificate_number": f"DEMO-{today().year}-WS2"}
        values = {"instrument": equipment["WS-02"], "calibrated_on": today(), "drift_celsius": "0.010", **paper}
        return confirmation.save_calibration(technician, Calibration(), values | {"corrections": rows, **table})

    def use_it() -> None:
        item = jobs.add_item(cast, "works", "DT-0733", kind=Kind.DIRECT_READING, resolution="0.01")
        bench = {"reference_1": equipment["WS-02"], "reference_2": None, "readout": None, "resistor": None}
        job = jobs.open_job(cast, equipment, item, {"0": "ICE-01", "40": "BATH-01", "90": "BATH-01"}, **bench)
        steps = [("point", "0", 0.02), ("point", "40", 0.04), ("point", "90", 0.06), ("zero-final", "0", 0.022)]
        series = [jobs.simulated_series(job, *step, 7330 + count) for count, step in enumerate(steps)]
        for one in (one for one in series if "reference_1" in one):
            too_high = 0.12 * (0.5 + float(one["nominal"]) / 200) - 0.008
            one["reference_1"] = [f"{float(reading) + too_high:.3f}" for reading in one["reference_1"]]
        jobs.issue(cast, save_readings(technician, job, series))

    def complain() -> None:
        results = {"0": "0.02", "40": "0.04", "90": "0.07"}
        values = {
            "title": "Your corrections differ from our own comparison",
            "description": "Against our reference, DT-0733 reads too high when warm. Your certificate says too low.",
            "certificate": Certificate.objects.get(item__code="DT-0733"),
            "own_results": [{"nominal": t, "error": error, "U": "0.04"} for t, error in results.items()],
            "measured_on": today() - dt.timedelta(2),
        }
        save_complaint(cast.people["customer"], Complaint(), values)

    def investigate() -> None:
        quality, complaint = cast.people["quality"], Complaint.objects.get(certificate__item__code="DT-0733")
        analysis = {
            "whys": whys("WS-02 read too high.", "It drifted between its calibrations.", "It has no planned check."),
            "root_cause": "A portable standard was in use without intermediate checks.",
        }
        save_complaint(quality, take_up(cast, complaint), analysis)
        outcome = "You are right: our reference thermometer had drifted. We will replace the certificate at no cost."
        handling.propose(quality, complaint, finding="justified", outcome=outcome)

    def reject() -> None:
        confirmation.reject(technician, calibrate_it(0.15), reason="It has moved far more than it may.")

    timeline.add(timeline.ago(310), lambda: confirmation.confirm(technician, calibrate_it(0)))
    timeline.add(timeline.ago(70), use_it)
    timeline.add(timeline.ago(10), reject)
    timeline.add(timeline.ago(6), complain, investigate, every=2)


def _tell_risks(timeline: Timeline, cast: Cast) -> None:
    for kind, title, likelihood, size, treatment in (
        ("risk", "There is only one signatory", 4, 4, "A second is being trained."),
        ("risk", "A reference breaks on its way to calibration", 2, 4, "The two never travel together."),
        ("risk", "A power cut spoils a series", 2, 2, "It is accepted: the series is repeated."),
        ("opportunity", "Customers ask for calibrations at −80 °C", 3, 3, "We are costing a colder bath."),
    ):
        values = {"kind": kind, "title": title, "description": "From the yearly review.", "treatment": treatment}
        given = values | {"likelihood": likelihood, "impact": size}
        timeline.add(timeline.ago(250), partial(save_case, cast.people["quality"], Risk(), given))


def tell(timeline: Timeline, cast: Cast, equipment: jobs.Equipment) -> None:
    _tell_the_dry_block(timeline, cast)
    _tell_the_serial_number(timeline, cast)
    _tell_the_working_standard(timeline, cast, equipment)
    _tell_the_drifted_reference(timeline, cast, equipment)
    _tell_risks(timeline, cast)
