"""Items that are themselves the source: the worked block and chamber, their slips, and work on site."""

import json
import math
from dataclasses import replace
from decimal import Decimal
from html import unescape
from importlib.resources import files
from pathlib import Path

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils.html import strip_tags

from calibration.documents import certificate_html
from calibration.models import Job
from calibration.services.amendments import amend, changes_so_far
from calibration.services.bench import Bench
from calibration.services.calculation import standing
from calibration.services.importing import import_readings
from calibration.services.jobs import save_job
from calibration.services.queries import QUERIES
from instruments.models import Instrument, Study
from instruments.services import confirmation, studies
from instruments.services.confirmation import save_calibration
from laboratory.models import today
from lims.demo import kinds, sources
from lims.demo.sources import WORKED_BLOCK as BLOCK
from lims.demo.sources import WORKED_CHAMBER as CHAMBER
from metrology.enclosures import Field, mean_kinetic_temperature
from records.errors import Refused
from records.services.files import Upload
from tests.calibration.test_dcc import valid
from tests.complaints.stories import issue, settle
from tests.kinds.test_thermocouples import opened
from tests.lims.test_humidity import agrees, cases
from tests.reading import one_line, page_text, send

TERMS = {
    "resolution": "item_resolution",
    "hysteresis": "item_hysteresis",
    "axial": "block_axial",
    "between borings": "block_borings",
    "stability": "block_stability",
    "loading": "block_loading",
    "inhomogeneity": "chamber_inhomogeneity",
    "instability": "chamber_instability",
    "radiation": "chamber_radiation",
    "reference resolution": "reference_resolution",
}


def readings(example):
    return files("lims.demo").joinpath(sources.WORKED[example.code][1]).read_bytes()


def worked(lab, example, change=lambda content: content, **values):
    job = import_readings(lab.technician, opened(lab, example, **values), "a.csv", change(readings(example)))
    settle()
    return job


def words(certificate):
    return one_line(unescape(strip_tags(certificate_html(certificate.content).replace("<", " <"))))


def now(job):
    settle()
    return standing(Bench(Job.objects.get(pk=job.pk)))


@pytest.mark.parametrize(("example", "name"), [(BLOCK, "block"), (CHAMBER, "chamber")])
def test_a_program_repeats_the_worked_case(lab, example, name):
    api, first = lab.api("technician"), opened(lab, example)
    url = api.post("/api/v1/jobs/", api.get(f"/api/v1/jobs/{first.pk}/").json()).json()["url"]
    sent = api.post(f"{url}import/", {"file": SimpleUploadedFile("a.csv", readings(example))}, format="multipart")
    assert sent.status_code == 200, sent.json()
    settle()
    assert api.get(f"{url}queries/").json()["results"] == []
    expected = json.loads((Path(__file__).parents[1] / "data" / f"{name}_expected.json").read_text())["points"]
    for point, wanted in zip(api.get(f"{url}result/").json()["result"]["points"], expected, strict=True):
        assert (point["reported"]["U"], point["verdict"]) == (wanted["U_reported"], wanted["verdict"])
        point["reference"] = point["reference_celsius"]
        for key in wanted.keys() & {
            "reference",
            "error",
            "U_computed",
            "inhomogeneity",
            "instability",
            "gradient",
            "fluctuation",
        }:
            assert point[key] == pytest.approx(wanted[key], abs=6e-5), key
        sizes = {
            line["name"].partition(":")[0]: line["contribution"]
            for line in point["budget"]
            if line["contribution"] > 1e-9
        }
        named = {TERMS.get(key, key.replace(" ", "_")): size for key, size in wanted["contributions"].items()}
        assert sizes == pytest.approx(named, abs=6e-5)


def test_a_blocks_certificate_has_both_ways_its_characteristics_and_its_conditions_of_use(lab):
    text = words(issue(lab, worked(lab, BLOCK)))
    assert "Correction, rising" in text and "300 0.30 0.08 0.06 0.03" in text
    assert "insert A, central boring of 6.5 mm" in text and "at least 15 times its diameter" in text


def test_characteristics_are_needed_and_never_extrapolated(lab):
    job = worked(lab, BLOCK, characteristics=[])
    assert now(job).obstacles == ["Enter the item's characteristics, or choose its study."]
    job = save_job(lab.technician, job, {"characteristics": BLOCK.job["characteristics"][:1]})
    assert "150 °C is beyond the temperatures" in now(job).obstacles[0]
    with pytest.raises(ValidationError, match="listed twice"):
        save_job(lab.technician, job, {"characteristics": BLOCK.job["characteristics"][:1] * 2})


def survey(surveys):
    """At t °C the second position is t/1000 K warmer axially, and half and a fifth of that in the others."""
    rows = ["nominal,survey,A,B"]
    for t in (50, 150, 300):
        for name, share in surveys.items():
            rows += [f"{t},{name},{t + side:.3f},{t + side + share * t / 1000:.3f}" for side in (-0.01, 0.01) * 5]
    return Upload("study.csv", "\n".join(rows).encode(), "file")


def test_an_items_characteristics_come_from_its_study(lab):
    job = worked(lab, BLOCK, characteristics=[])
    values = {"instrument": job.item, "studied_on": job.performed_on, "thermometers": "DT-02", "positions": "A, B"}
    study = studies.save_study(lab.technician, Study(), values | {"table": survey({"axial": 1, "radial": 0.5})})
    with pytest.raises(Refused, match="one of loading"):
        studies.approve(lab.quality, study, password=kinds.PASSWORD)
    with pytest.raises(ValidationError, match="approved study of this item"):
        save_job(lab.technician, job, {"study": study})
    study = studies.save_study(lab.technician, study, {"table": survey({"axial": 1, "radial": 0.5, "loading": 0.2})})
    study = studies.approve(lab.quality, study, password=kinds.PASSWORD)
    assert not job.item.calibrations.exists()
    middle = now(save_job(lab.technician, job, {"study": study})).result.points[1]
    limits = {one.quantity.name: one.quantity.spread.size for one in middle.budget.contributions}
    assert [limits[f"block_{name}"] for name in ("axial", "borings", "loading", "stability")] == pytest.approx(
        [0.15, 0.075, 0.03, 0.01]
    )
    assert "Studies" in page_text(lab.browser("technician").get(job.item.get_absolute_url()))
    assert lab.browser("technician").get(study.get_absolute_url()).status_code == 200
    assert "Studies" not in page_text(lab.browser("customer").get(job.item.get_absolute_url()))


@cases("chamber")
def test_a_chambers_figures(case):
    field = Field.of(list(enumerate(case["inputs"]["readings_C_by_position"])))
    assert agrees(
        case,
        reference_mean_C=field.positions[0].mean,
        dkd_inhomogeneity_K=field.inhomogeneity,
        dkd_instability_K=field.instability,
        iec_gradient_K=field.gradient,
        iec_fluctuation_K=field.fluctuation,
    )


@cases("mkt")
def test_mean_kinetic_temperature(case):
    assert agrees(case, mkt_C=mean_kinetic_temperature(case["inputs"]["t_C"], case["inputs"]["weights"]))


def test_a_chambers_certificate_defines_its_figures_and_traces_every_probe(lab):
    certificate = issue(lab, worked(lab, CHAMBER))
    html = certificate_html(certificate.content)
    text = words(certificate)
    assert "5 0.50 0.16 0.90 0.37 P6 P7" in text and "Gradient: the greatest difference between the means" in text
    assert "Sketch of the positions" in html and "The customer's test room" in text
    assert sorted(one.code for one in certificate.content.standards) == [f"AP-{n:02}" for n in range(1, 10)]
    amend(lab.signatory, certificate, reason="A place was wrong", measure_again=False)
    rows = [dict(row) for row in kinds.set_up(CHAMBER)["positions"]]
    rows[1]["up"] = "20"
    again = save_job(lab.technician, certificate.amendments.get(), {"positions": rows})
    settle()
    assert [(one.old, one.new) for one in changes_so_far(Bench(again))] == [("AP-01; 10; 10; 10", "AP-01; 10; 10; 20")]


def test_each_probes_own_calibration_is_applied_and_must_be_fit(lab):
    job, calibration = worked(lab, CHAMBER), Instrument.objects.get(code="AP-06").calibrations.first()
    before = {one.name: one.mean for one in now(job).result.points[0].field.positions}
    corrections = [row | {"correction": "0.2"} for row in calibration.corrections]
    values = {"corrections": corrections, "table_readings": []}
    calibration = save_calibration(lab.technician, calibration, values, reason="Mistyped")
    assert any("AP-06" in one.text for one in Bench(job).blockers)
    confirmation.confirm(lab.quality, calibration)
    after = {one.name: one.mean for one in now(save_job(lab.technician, job, {})).result.points[0].field.positions}
    assert after == pytest.approx(before | {"P6": before["P6"] + 0.2})


def test_slips_at_a_position_are_named(lab):
    job = worked(lab, CHAMBER, lambda content: content.replace(b"5.49,5.99,", b"5.49,8.99,", 1))
    (query,) = QUERIES.of(job)
    assert "row 2 of P6 reads 8.99" in str(query.message)
    client = lab.browser("technician")
    assert client.get(query.url).content.decode().count('class="queried"') == 1
    assert send(client, query.url).status_code == 302

    def without_p9(content):
        head, *rows = content.splitlines()
        return b"\n".join([head, *rows[:20], *(row.rpartition(b",")[0] + b"," for row in rows[20:])])

    job = import_readings(lab.technician, job, "b.csv", without_p9(readings(CHAMBER)), reason="Again")
    assert "P9 has 20 readings, and the reference position 30" in now(job).obstacles[0]


def test_positions_keep_their_readings(lab):
    job, rows = worked(lab, CHAMBER), kinds.set_up(CHAMBER)["positions"]
    for wrong, cause in (
        (rows[:-1], "Clear them before"),
        (rows[::-1], "Say why these change|Clear them before"),
        ([rows[0], rows[1] | {"probe": rows[0]["probe"]}], "Row 2 repeats"),
        ([rows[0], rows[1] | {"probe": lab.equipment["PRT-01"]}], "Row 2 needs one of our own"),
        ([*rows[:-1], rows[-1] | {"probe": lab.equipment["DT-02"]}], "Say why these change"),
    ):
        with pytest.raises(ValidationError, match=cause):
            save_job(lab.technician, job, {"positions": wrong})
    assert send(lab.browser("technician"), job.url("edit")).status_code == 302
    assert now(job).result.points[0].field.hottest.name == "P6"


def test_the_line_for_the_site_gives_the_cmc(lab):
    job = worked(lab, CHAMBER)
    assert [point.cmc for point in now(job).result.points] == [Decimal("0.40")] * 2
    assert [point.cmc for point in now(save_job(lab.technician, job, {"place": ""})).result.points] == [None, None]
    line = {"item_kind": "chamber", "lower_celsius": "0", "upper_celsius": "50", "cmc": "0.9"}
    assert "overlaps" in str(lab.api("quality").post("/api/v1/scope/", line).json())
    assert lab.api("quality").post("/api/v1/scope/", line | {"site": "laboratory"}).status_code == 201
    assert str(now(save_job(lab.technician, job, {})).result.points[0].reported.U) == "0.90"


def test_a_chamber_asks_for_its_load_and_radiation(lab):
    job = opened(lab, replace(CHAMBER, positions=(), job={}))
    assert [one.text for one in Bench(job).blockers] == [
        "List the positions and their probes.",
        "Say whether the chamber was empty or loaded.",
        "Enter the effect of radiation on the probes.",
    ]


def logged(column, minutes=60):
    """At −20 °C. `column` gives a position's reading from its number and the minute."""
    rows = ["time,nominal,CH-01," + ",".join(f"P{n}" for n in range(1, 10))]
    for m in range(minutes):
        readings = (f"{column(n, m):.2f}" for n in range(1, 10))
        rows.append(f"{today()} {m // 60:02}:{m % 60:02}:00,-20,-20.0," + ",".join(readings))
    return "\n".join(rows).encode()


def cycling(n, m):
    return -20 + n / 17 + 0.9 * math.sin((m + n / 3) * math.pi / 6.3)


@pytest.mark.parametrize(
    ("column", "minutes", "said"),
    [
        (cycling, 63, None),
        (lambda n, m: abs(cycling(n, m)) if n == 3 else cycling(n, m), 63, "P3 is 39 °C from the other positions"),
        (lambda n, m: -19.71 if n == 3 else cycling(n, m), 63, "P3 never moves"),
        (lambda n, m: cycling(n, 0) + 3 * math.exp(-m / 25), 63, "was not steady"),
        (cycling, 13, "the log lasts 12 minutes"),
    ],
)
def test_a_cycling_freezer_and_its_slips(lab, column, minutes, said):
    job = import_readings(
        lab.technician, opened(lab, replace(CHAMBER, points={"-20": ""})), "a.csv", logged(column, minutes)
    )
    settle()
    found = [str(query.message) for query in QUERIES.of(job)]
    assert any(said in text for text in found) if said else found == []


def test_slips_in_the_set_up_of_a_source(lab):
    def said(job):
        return " ".join(str(query.message) for query in QUERIES.of(job))

    rows = BLOCK.job["characteristics"]
    job = worked(lab, BLOCK, characteristics=[rows[0] | {"stability": "15"}, rows[1]])
    assert said(job) == "At 50 °C a characteristic is ±15 °C. Is it in mK?"
    fractions = [(name, code, *(str(int(x) / 100) for x in at)) for name, code, *at in CHAMBER.positions]
    text = said(worked(lab, replace(CHAMBER, positions=fractions), place=""))
    assert "look like fractions" in text and "names no place" in text


def test_a_dcc_has_its_tables_in_its_language_and_no_inverted_limits(lab):
    found = valid(issue(lab, worked(lab, CHAMBER, language="es", tolerance_celsius="0.5"), waved_through=True))
    assert any(text.startswith("Temperaturas por posición") for text in found("//dcc:content[@lang='es']"))
    assert found("//*[@refType='basic_toleranceLimitUpper']") and not found(
        "//*[@refType='basic_acceptanceLimitUpper']"
    )
