import json
import os
import subprocess
from unittest import mock

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command

from calibration.models import MonteCarloCheck
from lims.calculators.commands import run
from lims.models import Validation
from metrology.curves import IEC_60751
from records.services.work import perform_queued
from tests.installation import LIMS
from tests.metrology.test_reference_cases import THERMOMETRY
from tests.reading import form_values, page_text, pdf_text, send

# EA-4/02, S9.
S9 = (
    "name,value,distribution,size,k,sensitivity\nViX,100.1,normal,0,,\nVS,100,normal,0.002,2,-1\n"
    "dVi,0,rectangular,0.05,,\ndVS,0,rectangular,0.011,,-1\n"
)
PTB = THERMOMETRY["ptb-dcc-good-practice-pt100"]
POINTS = "celsius,ohms\n" + "".join(f"{t},{r}\n" for t, r in zip(PTB["t_C"], PTB["R"], strict=True))


@pytest.fixture
def lims(tmp_path, capsys):
    def call(name, table, *options):
        (tmp_path / "in.csv").write_text(table)
        status = run(name, [str(tmp_path / "in.csv"), "--json", *options])
        out, err = capsys.readouterr()
        return json.loads(out) if status == 0 else (status, err)

    return call


def test_the_command_needs_no_data_folder(tmp_path):
    env = os.environ | {"LIMS_HOME": str(tmp_path / "home")}
    done = subprocess.run(
        [LIMS, "convert", "-", "--curve", "iec60751"], input=b"celsius\n100\n", env=env, capture_output=True
    )
    assert done.stdout.split()[-3:] == [b"100.00000", b"138.505500", b"0.379280"]
    assert not (tmp_path / "home").exists()


def test_read(lims):
    table = "n;Hora;A (°C)\n1;01/02/2026 10:00;20,10\n2;01/02/2026 10:01;\n"
    status, message = lims("read", table)
    assert (status, "--dates dmy" in message) == (2, True)
    assert lims("read", table, "--dates", "mdy") == {
        "times": ["2026-01-02T10:00:00", "2026-01-02T10:01:00"],
        "channels": [{"name": "A", "unit": "°C", "values": ["20.10", None]}],
        "warnings": [],
    }
    assert lims("read", "A\n1.5\n")["times"] is None


def test_convert(lims):
    (row,) = lims("convert", "Resistencia (Ω)\n1385,055\n", "--curve", "iec60751", "--coefficients", "R0=1000")["rows"]
    assert row == pytest.approx({"celsius": 100, "ohms": 1385.055, "ohms_per_kelvin": 3.7928})
    old = lims("convert", "celsius\n100\n", "--curve", "iec751-1983")
    assert (old["rows"][0]["ohms"], "IPTS-68" in old["warnings"][0]) == (pytest.approx(138.5), True)
    own = lims("convert", "celsius\n100\n", "--curve", "cvd", "--coefficients", "R0=100,0,A=0,004,B=0")
    assert own["rows"][0]["ohms"] == pytest.approx(140)
    beyond = lims("convert", "celsius\n419.527\n", "--curve", "its90:TPW-Sn", "--coefficients", "Rtpw=1,a=0,b=0")
    assert (beyond["rows"][0]["ohms"], "outside" in beyond["warnings"][0]) == (pytest.approx(2.5689173), True)


def test_fit_is_weighted_by_u(lims):
    rows = zip(PTB["t_C"], PTB["R"], PTB["U_R_k2"], strict=True)
    table = "celsius,ohms,U\n" + "".join(
        f"{t},{r},{u / (100 * (IEC_60751['A'] + 2 * IEC_60751['B'] * t))}\n" for t, r, u in rows
    )
    found = lims("fit", table, "--curve", "cvd")
    assert list(found["coefficients"].values())[:3] == pytest.approx(PTB["recomputed"]["weighted_refit"], rel=1e-7)
    assert list(found["rows"][0]) == ["celsius", "ohms", "fitted_ohms", "residual_mK"]


def test_budget(lims):
    found = lims("budget", S9, "--trials", "2e5", "--lower", "-1e-1", "--upper", "0.1")
    assert (found["reported"], found["dof"], round(found["k"], 2)) == ({"value": "0.100", "U": "0.049"}, None, 1.65)
    assert found["contributions"][1].pop("name") == "VS"
    assert found["contributions"][1] == pytest.approx({"u": 0.001, "sensitivity": -1, "share": 0.0011433}, rel=1e-4)
    assert (found["monte_carlo"]["low"], found["monte_carlo"]["high"]) == pytest.approx((0.0494, 0.1506), abs=3e-4)
    assert found["conformance_probability"] == pytest.approx(0.5)
    assert lims("budget", S9, "--coverage", "k2")["k"] == 2
    assert lims("budget", S9, "--model", "dVi+dVS", "--correlation", "dVi,dVS,1")["u"] == pytest.approx(0.061 / 3**0.5)


@pytest.mark.parametrize(
    ("name", "table", "options", "cause"),
    [
        ("convert", "celsius\n0\n900\n", ["--curve", "iec60751"], "Row 3, column “celsius”: 900 °C is outside"),
        (
            "convert",
            "ohms\n1e30\n",
            ["--curve", "its90:TPW-Zn", "--coefficients", "Rtpw=25,a=0,b=0"],
            "Row 2, column “ohms”",
        ),
        ("convert", "t (K)\n300\n", ["--curve", "iec60751"], "is in K, not in °C"),
        (
            "convert",
            "celsius\n0\n",
            ["--curve", "cvd", "--coefficients", "R0=100"],
            "takes the coefficients R0, A, B, C",
        ),
        ("convert", "celsius\n0\n", ["--curve", "pt100"], "no curve named"),
        ("fit", "celsius,ohms\n0,100\n100,138.5\n", ["--curve", "cvd"], "at least 3"),
        ("fit", "celsius,ohms,U\n0,100,0\n50,119,1\n100,138,1\n", ["--curve", "cvd"], "Row 2, column “U”"),
        ("budget", S9.replace("0.05", "-0.05"), [], "Row 4, column “size”"),
        ("budget", S9.replace("dVS", "dVi"), [], "Row 5, column “name”"),
        ("budget", S9.replace("rectangular", "square"), [], "Row 4, column “distribution”"),
        ("budget", S9, ["--correlation", "VS,dVi"], "is no correlation"),
        ("budget", S9, ["--trials", "5"], "from 1000 to"),
        ("budget", S9, ["--lower", "2", "--upper", "1"], "below the lower"),
    ],
)
def test_bad_input_exits_2_with_the_file_the_place_and_the_cause(lims, name, table, options, cause):
    status, message = lims(name, table, *options)
    assert (status, "in.csv: " in message) == (2, True)
    assert cause in message


@pytest.mark.parametrize(
    ("name", "table", "options", "shown"),
    [
        ("read", POINTS, {}, "−0,001 100,022"),
        ("convert", "celsius\n100\n", {"curve": "iec60751"}, "138,505500"),
        ("fit", POINTS, {"curve": "cvd"}, "R0 100,022316"),
        ("budget", S9, {"coverage": "auto"}, "U declarada 0,049"),
    ],
)
def test_command_page_and_api_agree(lab, lims, name, table, options, shown):
    flags = [part for option, value in options.items() for part in (f"--{option}", value)]
    assert lab.api("auditor").post(f"/api/v1/calculators/{name}/", {"text": table, **options}).json() == lims(
        name, table, *flags
    )
    response = send(
        lab.browser("auditor", "es"),
        f"/calculators/{name}/",
        file=SimpleUploadedFile("a.csv", table.encode()),
        **options,
    )
    assert shown in page_text(response)
    assert form_values(response)["text"] == [table]


def test_the_budget_page_runs_its_trials_in_the_background(lab):
    client = lab.browser("technician")
    assert "Row 2" in page_text(send(client, "/calculators/budget/", text=S9.replace("100.1", "x")))
    send(client, "/calculators/budget/", text=S9, trials="100000")
    url = MonteCarloCheck.objects.get().get_absolute_url()
    assert "Running the trials" in page_text(client.get(url))
    perform_queued()
    assert "The first-order result holds" in page_text(client.get(url))


def test_validate_writes_a_dated_report_and_fails_if_a_figure_differs(tmp_path, capsys):
    call_command("validate", pdf=tmp_path / "v.pdf")
    assert "figures agree with the published ones" in pdf_text((tmp_path / "v.pdf").read_bytes())
    with mock.patch.dict(IEC_60751, A=3.9093e-3), pytest.raises(CommandError, match="published figures differ"):
        call_command("validate")
    assert "DIFFERS" in capsys.readouterr().out


def test_a_validation_from_the_page_is_kept_with_its_pdf(lab):
    client = lab.browser("quality")
    url = send(client, "/validations/new/").url
    perform_queued()
    assert "figures agree with the published ones" in page_text(client.get(url))
    text = pdf_text(client.get(Validation.objects.get().url("pdf")).content)
    assert "Run by Demo Quality" in text
    assert "U / K 0.013" in text
    assert lab.api("auditor").post("/api/v1/validations/").status_code == 201


def test_score_answers_alike_as_command_page_and_route(lab, lims, tmp_path):
    results = "lab;date;point;value;U;k\nA;05/01/2026;20,0;0,060;0,040;2\nB;13/01/2026;20;0,030;0,040;2,5\n"
    reference = "date,point,value,U\n2026-01-01,20,0.000,0.030\n2026-01-13,20,0.030,0.030\n"
    (tmp_path / "reference.csv").write_text(reference)
    rows = lims("score", results, "--reference", str(tmp_path / "reference.csv"), "--sigma-pt", "0.025")["rows"]
    U = 2 * (0.015**2 + 0.03**2 / 12) ** 0.5
    expected = {"assigned": 0.01, "assigned_U": U, "En": 0.05 / (0.04**2 + U**2) ** 0.5, "z": 2, "point": 20}
    assert {name: rows[0][name] for name in expected} == pytest.approx(expected)
    given = {"text": results, "reference_text": reference, "sigma_pt": "0.025"}
    assert lab.api("technician").post("/api/v1/calculators/score/", given).json()["rows"] == rows
    assert "A 20 0.060 0.040 0.010 0.035 0.94" in page_text(
        send(lab.browser("technician"), "/calculators/score/", **given)
    )

    (tmp_path / "reference.csv").write_text("value,U\n1,x\n")
    status, error = lims("score", results, "--reference", str(tmp_path / "reference.csv"))
    assert status == 2 and "reference.csv" in error and "Row 2, column “U”" in error
    assert "sums up" in lims("score", "lab,value\nA,1\nB,2\nMean,1.5\n", "--assigned", "algorithm-a")[1]
    assert lims("score", "lab,value\nA,1\nB,2\nC,3\n", "--assigned", "algorithm-a")["rows"][0]["En"] is None


@pytest.mark.parametrize(
    ("ours", "theirs", "cause"),
    [("value (°C)", "value (mK)", "same unit"), ("error", "correction", "opposite signs")],
)
def test_score_compares_the_headings_of_its_two_tables(lims, tmp_path, ours, theirs, cause):
    (tmp_path / "reference.csv").write_text(f"{theirs},U\n12,10\n")
    assert cause in lims("score", f"lab,{ours},U\nA,0.012,0.02\n", "--reference", str(tmp_path / "reference.csv"))[1]


def test_convert_and_fit_take_thermocouples_and_thermistors(lims):
    """NIST's table has 20 644 µV for type K at 500 °C, and 1000 µV at 25 °C."""
    (row,) = lims("convert", "celsius\n500\n", "--curve", "thermocouple:K", "--junction", "25")["rows"]
    assert row == {
        "celsius": 500,
        "microvolts": pytest.approx(19644, abs=1),
        "microvolts_per_kelvin": pytest.approx(42.63, abs=0.01),
    }
    (row,) = lims("convert", "microvolts\n9400\n", "--curve", "thermocouple:S", "--junction", "22,5")["rows"]
    assert row["celsius"] == pytest.approx(994.8480195, abs=1e-4)
    assert lims("convert", "celsius\n100\n", "--curve", "thermocouple:B")["rows"][0]["microvolts"] == pytest.approx(
        33, abs=0.5
    )
    assert lims("convert", "microvolts\n20.644\n", "--curve", "thermocouple:K")["warnings"] == [
        "It looks like mV given for µV."
    ]
    fitted = lims("fit", "celsius,ohms\n-40,336103.2\n0,32650.9\n25,10000\n", "--curve", "steinhart-hart")[
        "coefficients"
    ]
    given = ",".join(f"{name}={value!r}" for name, value in fitted.items())
    (row,) = lims("convert", "ohms\n97006.9\n", "--curve", "steinhart-hart", "--coefficients", given)["rows"]
    assert row["celsius"] == pytest.approx(-20.0000063, abs=1e-5)


@pytest.mark.parametrize(
    ("table", "options", "said"),
    [
        ("microvolts\n100\n", ["thermocouple:B"], "Below 250 °C type B"),
        ("microvolts\n60000\n", ["thermocouple:K"], "beyond the function of type K"),
        ("microvolts\n-20644\n", ["thermocouple:K"], "polarity looks reversed"),
        ("celsius\n500\n", ["thermocouple:T"], "outside the curve's range"),
        ("emf (mV)\n20.644\n", ["thermocouple:K"], "is in mV, not in µV"),
        ("mV\n20.644\n", ["thermocouple:K"], "is in mV, not in µV"),
        ("celsius\n500\n", ["thermocouple:X"], "no curve named"),
        ("celsius\n50\n", ["iec60751", "--junction", "23"], "Only a thermocouple"),
        ("celsius\n50\n", ["steinhart-hart", "--coefficients", "A=1.1,B=2.3,C=0.8"], "Check their exponents"),
    ],
)
def test_convert_names_what_is_wrong_with_a_signal(lims, table, options, said):
    status, message = lims("convert", table, "--curve", *options)
    assert status == 2 and said in message
