import datetime as dt

import pytest
from django.core.exceptions import ValidationError

from instruments.models import Calibration, Instrument
from instruments.services import status
from instruments.services.fitness import calibration_in_force
from records.errors import Refused
from records.services.editing import save_record
from tests.reading import page_text


def calibrate_bath(lab, instrument, day, **values):
    ranges = [{"lower": "0", "upper": "100", "stability": "0.01", "uniformity": "0.01"}]
    given = {"instrument": instrument, "calibrated_on": day, "issuer": "Us", "medium_ranges": ranges}
    return save_record(lab.technician, Calibration(), given | values)


def new_bath(lab, months=12):
    return save_record(lab.technician, Instrument(), {"kind": "bath", "code": "B", "interval_months": months})


@pytest.mark.parametrize(
    ("day", "months", "due"),
    [("2025-01-31", 1, "2025-02-28"), ("2024-02-29", 12, "2025-02-28"), ("2025-03-15", 6, "2025-09-15")],
)
def test_the_due_date_follows_from_the_interval(lab, day, months, due):
    assert calibrate_bath(lab, new_bath(lab, months), dt.date.fromisoformat(day)).due_on.isoformat() == due


def test_late_work_is_next_due_from_the_day_it_was_done(lab):
    bath = new_bath(lab)
    calibrate_bath(lab, bath, dt.date(2024, 1, 10))
    assert calibrate_bath(lab, bath, dt.date(2026, 3, 10)).due_on == dt.date(2027, 3, 10)


def test_the_calibration_in_force_is_the_latest_up_to_the_day_that_is_not_void(lab):
    bath = new_bath(lab)
    second, first = calibrate_bath(lab, bath, dt.date(2026, 2, 1)), calibrate_bath(lab, bath, dt.date(2025, 2, 1))
    days = [dt.date(2025, 1, 31), dt.date(2026, 1, 31), dt.date(2026, 2, 1)]
    assert [calibration_in_force(bath, day) for day in days] == [None, first, second]
    save_record(lab.technician, second, {"is_void": True}, reason="Belongs to another bath")
    assert calibration_in_force(bath, days[2]) == first


@pytest.mark.parametrize(
    ("code", "values", "cause"),
    [
        ("PRT-01", {"a": "3.9092"}, "Enter a number from"),
        ("PRT-01", {"r0": "25.5"}, "far from the thermometer"),
        ("PRT-01", {"c": ""}, "goes below 0 °C"),
        ("PRT-01", {"uncertainties": []}, "required"),
        ("PRT-01", {"uncertainties": [{"lower": "9", "upper": "1", "U": "1"}]}, "Row 1 ends below its start"),
        ("PRT-01", {"uncertainties": [{"lower": "0", "upper": "9", "U": "1"}] * 2}, "Rows 1 and 2 overlap"),
        ("PRT-01", {"uncertainties": [{"lower": "0", "upper": "9", "U": "0"}]}, "column “U”: Enter a number greater"),
        ("RS-01", {"uncertainty_relative": "1"}, "Enter a number from"),
        ("RS-01", {"ohms": "NaN"}, "not a number"),
        ("RS-01", {"calibrated_on": dt.date(2999, 1, 1)}, "in the future"),
        ("RS-01", {"due_on": dt.date(2020, 1, 1)}, "before the calibration"),
        ("TPW-01", {"celsius": "273.16"}, "defined as 0.01 °C"),
    ],
)
def test_figures_that_cannot_be_right_are_refused(lab, code, values, cause):
    with pytest.raises(ValidationError, match=cause):
        save_record(lab.technician, lab.equipment[code].calibrations.first(), values, reason="Trial")


def test_a_calibration_changes_only_with_a_reason(lab):
    with pytest.raises(ValidationError, match="Say why"):
        save_record(lab.technician, lab.equipment["RS-01"].calibrations.first(), {"ohms": "100.1"})


def test_codes_are_unique_for_an_owner(lab):
    with pytest.raises(ValidationError, match="has this code"):
        save_record(lab.technician, Instrument(), {"kind": "bath", "code": "bath-01"})
    item = {"kind": "direct_reading", "code": "BATH-01", "resolution": "1", "owner": lab.cast.organisations["works"]}
    assert save_record(lab.technician, Instrument(), item).pk


def test_retired_equipment_never_returns(lab):
    block = status.retire(lab.quality, lab.equipment["BLOCK-01"], reason="Beyond repair")
    with pytest.raises(Refused):
        status.return_to_service(lab.quality, block, reason="Trial")


def test_overdue_equipment_shows_in_the_list_and_in_my_work(lab):
    calibrate_bath(lab, new_bath(lab), dt.date(2020, 1, 1))
    client = lab.browser("technician")
    assert "1 Jan 2021 Overdue" in page_text(client.get("/equipment/"))
    assert "B: Calibration 1 Jan 2021 Overdue" in page_text(client.get("/"))
