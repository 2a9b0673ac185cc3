"""The register of suppliers, and what it catches in outside work."""

import datetime as dt

import pytest
from django.core.exceptions import ValidationError

from audits.models import VerticalAudit
from audits.services import vertical
from audits.services.readiness import Readiness
from audits.services.suppliers import suppliers_in_period
from instruments.models import Calibration, Supplier, SupplierEvaluation, SupplierOrder
from instruments.services import confirmation
from instruments.services.supplier_competence import work_behind
from instruments.services.suppliers import due_with_suppliers, save_evaluation
from laboratory.models import Laboratory, today
from lims.demo import suppliers as story
from lims.demo.timeline import morning
from proficiency.models import ExternalRound
from proficiency.services.outside_work import work_of_provider
from records import clock
from records.errors import Refused
from records.services.editing import save_record
from tests.reading import form_values, page_text, send

DAY = dt.date(2026, 3, 2)  # of the first calibrations in `lab`. That of PRT-01 runs from -80 °C to 290 °C.


def ago(days):
    return today() - dt.timedelta(days=days)


def line(lower, upper, quantity="temperature", **others):
    period = {"valid_from": "2020-01-01", "valid_until": "2099-01-01"}
    return {"quantity": quantity, "lower": lower, "upper": upper} | period | others


def supplier(lab, *scope, name=story.INSTITUTE, services=("calibration",)):
    values = {"name": name, "services": list(services), "accreditation_body": "FAB", "scope": list(scope)}
    return save_record(lab.quality, Supplier(), values)


def evaluate(lab, supplier, day=dt.date(2026, 1, 1), decision="approved", **values):
    given = {"supplier": supplier, "evaluated_on": day, "decision": decision, "grounds": "G"}
    return save_evaluation(lab.quality, SupplierEvaluation(), given | {"review_due": dt.date(2099, 1, 1)} | values)


def checks(lab, code="PRT-01"):
    return [one.check for one in work_behind(lab.equipment[code].calibrations.get(calibrated_on=DAY)).shortfalls()]


def test_the_scope_must_span_the_quantity_on_the_day(lab):
    evaluate(lab, known := supplier(lab, name="FICTIONAL metrology-institute"))
    for scope, code, is_covered in (
        ([line("-80", "290")], "PRT-01", True),
        ([line("0", "420"), line("-100", "0")], "PRT-01", True),
        ([line("-100", "0"), line("50", "420")], "PRT-01", False),
        ([line("-80", "289")], "PRT-01", False),
        ([line("-80", "290", "dew_point")], "PRT-01", False),
        ([line("-80", "290", recognition="17043")], "PRT-01", False),
        ([line("-80", "290", valid_until="2026-03-02")], "PRT-01", True),
        ([line("-80", "290", valid_until="2026-03-01")], "PRT-01", False),
        ([line("-80", "290", valid_from="2026-03-03")], "PRT-01", False),
        ([line("0.01", "0.01")], "TPW-01", True),
        ([line("1", "100", "resistance")], "RS-01", True),  # it has 100.00012 Ω
        ([line("1", "99", "resistance")], "RS-01", False),
        ([line("0", "4", "ratio")], "BR-01", True),
        ([line("0", "400", "resistance")], "BR-01", False),
    ):
        save_record(lab.quality, known, {"scope": scope})
        assert checks(lab, code) == ["supplier-scope"] * (not is_covered), scope
    assert work_behind(lab.equipment["BATH-01"].calibrations.first()) is None


def test_the_evaluation_in_force_on_the_day_decides(lab):
    known = supplier(lab, line("-80", "290"), services=["other"])
    evaluate(lab, known, DAY + dt.timedelta(days=1))
    assert checks(lab) == ["supplier-unevaluated"]
    evaluate(lab, known)
    save_record(lab.quality, known, {"services": ["calibration"], "name": "Renamed Institute"})
    assert checks(lab) == ["supplier-service"]
    evaluate(lab, known, review_due=DAY - dt.timedelta(days=1))
    assert checks(lab) == ["supplier-lapsed"]
    evaluate(lab, known, review_due=DAY)
    refusal = evaluate(lab, known, DAY, "not_approved")
    assert checks(lab) == ["supplier-refused"]
    with pytest.raises(ValidationError, match="does not change"):
        save_evaluation(lab.quality, refusal, {"decision": "approved"}, reason="R")
    save_evaluation(lab.quality, refusal, {"is_void": True}, reason="Another supplier's")
    assert checks(lab) == []
    with pytest.raises(ValidationError, match="already has this name"):
        supplier(lab, name="Fictional Metrology Institute.")


def test_a_late_calibration_outside_the_scope_is_queried_and_counts_against_the_supplier(lab):
    with clock.as_of(morning(ago(17))):
        story.register(lab.cast)
        story.order_a_calibration(lab.cast)  # promised in ten days
    assert [(day, what) for day, what, _url in due_with_suppliers(lab.technician, today())] == [
        (ago(7), f"Delivery from {story.FURNACES}")
    ]
    calibration = story.enter_the_calibration(lab.cast)
    with pytest.raises(Refused, match="had no line for “Resistance"):
        confirmation.confirm(lab.technician, calibration)
    assert [row.label for row in Readiness(lab.quality).figures["outside-work"].listed] == [str(calibration)]
    confirmation.reject(lab.technician, calibration, reason="Not accredited.")
    order = SupplierOrder.objects.get(calibration=calibration, delivered_on=today())
    shown = lab.api("auditor").get(f"/api/v1/suppliers/{order.supplier_id}/performance/").json()
    assert shown == {"deliveries": 1, "with_promise": 1, "late": 1, "longest_delay": 7, "rejected": 1}
    send(
        lab.browser("quality"),
        f"/supplier-evaluations/new/?supplier={order.supplier_id}",
        decision="approved",
        grounds="G",
    )
    made = order.supplier.evaluations.first()
    assert (made.deliveries, made.late, made.rejected, made.review_due.year) == (1, 1, 1, today().year + 1)
    assert "Late: 1. Rejected: 1." in str(list(suppliers_in_period(ago(5), today()))[1][0])


def test_an_issuer_outside_the_register_is_queried_only_with_a_register_and_the_rule(lab):
    cell, browser = lab.equipment["TPW-01"], lab.browser("technician")
    url = f"/calibrations/new/?instrument={cell.pk}"
    assert "supplier" not in form_values(browser.get(url))
    send(browser, url, calibrated_on="2025-06-01", issuer="Nobody Ltd", uncertainty_celsius="0.0002")
    calibration = Calibration.objects.get(issuer="Nobody Ltd")

    def queried():
        return [one.check for one in confirmation.QUERIES.of(Calibration.objects.get(pk=calibration.pk))]

    assert queried() == []
    evaluate(lab, known := supplier(lab, line("0", "30")), dt.date(2025, 1, 1))
    assert queried() == ["supplier-unknown"]
    save_record(lab.admin, Laboratory.current(), {"rules_on": []}, reason="R")
    assert queried() == []
    send(browser, calibration.url("edit"), supplier=known.pk, reason="R")
    assert queried() == ["supplier-name"]
    other = supplier(lab, name="Other")
    answer = send(browser, calibration.url("edit"), issuer="Other", reason="R")
    assert f"That is another supplier. Leave this blank, or choose “{other}”." in page_text(answer)
    send(browser, calibration.url("edit"), issuer="", reason="R")
    assert (queried(), Calibration.objects.get(pk=calibration.pk).issuer) == ([], story.INSTITUTE)


def test_the_vertical_audit_judges_the_suppliers_behind_a_certificate(lab):
    certificate = lab.issue(lab.direct_job())

    def standings():
        audit = vertical.save_vertical_audit(lab.auditor, VerticalAudit(), {"certificate": certificate})
        (station,) = (one for one in audit.content.stations if one.key == "equipment")
        return {
            one.standing
            for one in station.evidence
            if any(word in str(one.text) for word in ("suppl", "approved", "evaluated", "scope of"))
        }

    assert standings() == {None}
    known = supplier(lab)
    assert standings() == {"judgement"}  # the register began after the work
    evaluate(lab, known)
    save_record(lab.quality, known, {"scope": [line("0", "100")]})
    assert "finding" in standings()
    whole = [line("-80", "290"), line("0", "200", "resistance"), line("0", "4", "ratio")]
    save_record(lab.quality, known, {"scope": whole})
    assert standings() == {"conforms"}


def test_a_provider_of_a_round_needs_its_own_accreditation(lab):
    evaluate(lab, provider := supplier(lab, line("0", "200"), name="P", services=["proficiency"]))
    given = {"supplier": provider.pk, "title": "T", "day": today(), "lower_celsius": "0", "upper_celsius": "100"}
    assert lab.api("quality").post("/api/v1/own-participation/", given).json()["provider"] == "P"
    assert "had no line for “Temperature (°C)”" in page_text(
        lab.browser("quality").get(ExternalRound.objects.get().url("detail"))
    )
    save_record(lab.quality, provider, {"scope": [line("0", "200", recognition="17043")]})
    assert work_of_provider(ExternalRound.objects.get()).shortfalls() == []
