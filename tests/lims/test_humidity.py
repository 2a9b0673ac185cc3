"""Moist air, against figures calculated apart from the product."""

import json
from pathlib import Path

import pytest

from lims.calculators.moisture import humidity
from metrology.humidity import Phase, enhancement_factor, relative_humidity, sensitivities, vapour_pressure
from metrology.messages import InputError

CASES = json.loads((Path(__file__).parents[1] / "data" / "humidity_cases.json").read_text())


def cases(kind):
    own = [case for case in CASES if case["kind"] == kind]
    return pytest.mark.parametrize("case", own, ids=[case["id"] for case in own])


def agrees(case, **found):
    return found == {name: pytest.approx(case["expected"][name], abs=case["tolerance"][name]) for name in found}


def rows(text, **options):
    return humidity(text.encode(), **options).data["rows"]


@cases("vapour_pressure")
def test_vapour_pressure(case):
    assert agrees(case, Pa=vapour_pressure(case["inputs"]["t_C"], Phase(case["inputs"]["over"])))


@cases("enhancement_factor")
def test_enhancement_factor(case):
    given = case["inputs"]
    assert agrees(case, f=enhancement_factor(given["t_C"], Phase(given["over"]), given["p_Pa"]))


@cases("dew_point_to_rh")
def test_relative_humidity_and_its_sensitivities(case):
    given = case["inputs"]
    state = given["t_C"], given["point_C"], Phase(given["mirror"]), Phase(given["rh_over"])
    air, point = sensitivities(*state)
    assert agrees(case, rh_percent=relative_humidity(*state), per_K_of_air=air, per_K_of_point=point)
    name = "frost_point" if given["mirror"] == "ice" else "dew_point"
    (row,) = rows(f"celsius,{name}\n{given['t_C']},{given['point_C']}", over=given["rh_over"])
    assert agrees(case, rh_percent=row["rh"])


@cases("rh_to_dew_point")
def test_dew_and_frost_points(case):
    given = case["inputs"]
    (row,) = rows(f"celsius,rh,hPa\n{given['t_C']},{given['rh_percent']},1013.25")
    assert agrees(case, point_C=row["frost_point" if given["mirror"] == "ice" else "dew_point"])
    assert (row["frost_point"] is None) == (row["dew_point"] > 0.01)


@cases("two_pressure")
def test_a_two_pressure_generator(case):
    t_s, p_s, t, p = (case["inputs"][name] for name in ("saturator_C", "saturator_Pa", "chamber_C", "chamber_Pa"))
    assert agrees(case, rh_percent=relative_humidity(t, t_s, Phase.WATER, pascal=p, mirror_pascal=p_s))


@pytest.mark.parametrize(
    ("table", "over", "cause"),
    [
        ("celsius,dew_point\n9,20", "", "Row 2, column “dew_point”: The air cannot hold"),
        ("celsius,rh\n20,450", "", "at most 100"),
        ("celsius,rh\n20,0", "", "above 0"),
        ("celsius,rh\n20,50", "ice", "column “celsius”: Over ice the formulas hold"),
        ("celsius,frost_point\n20,5", "", "Over ice the formulas hold"),
        ("celsius,rh\n293.15,50", "", "not at 293.15 °C"),
        ("celsius,rh,hPa\n20,50,101325", "", "absolute pressure in hPa"),
        ("celsius,rh,pressure (kPa)\n20,50,101", "", "is in kPa"),
        ("celsius,rh,kPa\n20,50,101", "", "is in kPa"),
        ("celsius (°F),rh\n68,50", "", "is in °F"),
        ("celsius,rh,hPa\n95,100,500", "", "whole pressure"),
        ("celsius,rh,dew_point\n20,50,9", "", "exactly one"),
    ],
)
def test_bad_input_is_named(table, over, cause):
    with pytest.raises(InputError, match=cause):
        rows(table, over=over)


@pytest.mark.parametrize(
    ("table", "doubt"),
    [
        ("celsius,rh\n20,0.45", "If 0.45 means 45 %"),
        ("celsius,dew_point\n23,-10", "supercooled"),
        ("celsius,frost_point\n-10,-9.5", "can also be taken over ice"),
        ("celsius,frost_point\n20,-70", "no dew point"),
    ],
)
def test_what_was_assumed_is_said(table, doubt):
    (warning,) = humidity(table.encode()).warnings
    assert doubt in str(warning)


def test_the_page_and_the_route(lab):
    table = "celsius;rh\n20;10,0\n"
    (row,) = lab.api("technician").post("/api/v1/calculators/humidity/", {"text": table}).json()["rows"]
    assert row["frost_point"] == pytest.approx(-11.17976, abs=1e-4)
    page = lab.browser("technician", "es").post("/calculators/humidity/", {"text": table, "over": "water"})
    assert "−11,180" in page.content.decode()
