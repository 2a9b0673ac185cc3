"""Small files in the layouts of real ones, each also saved in other ways. Their values are in expected.json."""

import csv
import io
import json
import re
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from lims.calculators.commands import run
from tests.calibration.test_dcc_import import readout

FILES = Path(__file__).parents[1] / "data" / "files"
CASES = json.loads((FILES / "expected.json").read_text("utf-8"))
SAVINGS = [
    None,
    (";", ",", "cp1252", "\r\n"),
    (";", ".", "utf-8-sig", "\r\n"),
    ("\t", ",", "utf-16", "\r\n"),
    ("\t", ".", "utf-8", "\r"),
    (",", ",", "utf-8", "\n"),
    ("|", ".", "utf-16-be", "\n"),
]
saved_in_any_way = pytest.mark.parametrize("saving", SAVINGS, ids=repr)


def saved(name, saving):
    content = (FILES / name).read_bytes()
    if saving is None:
        return content
    separator, mark, encoding, newline = saving
    text, out = content.decode("cp1252" if name.endswith(".txt") else "utf-8-sig"), io.StringIO()
    csv.writer(out, delimiter=separator, lineterminator=newline).writerows(
        [cell.replace(".", mark) if re.fullmatch(r"[-+]?\d+\.\d+", cell) else cell for cell in row]
        for row in csv.reader(text.splitlines(), delimiter="\t" if name.endswith(".lvm") else ",")
    )
    return out.getvalue().encode(encoding)


@pytest.fixture
def answer(tmp_path, capsys):
    def call(name, saving):
        _lims, command, *arguments = CASES[name]["command"].split()
        for own in set(arguments) & {file.name for file in FILES.iterdir()}:
            (tmp_path / own).write_bytes(saved(own, saving))
            arguments[arguments.index(own)] = str(tmp_path / own)
        status = run(command, arguments)
        out, err = capsys.readouterr()
        return json.loads(out) if status == 0 else (status, err), CASES[name]["expected"]

    return call


@saved_in_any_way
@pytest.mark.parametrize("name", [name for name, case in CASES.items() if case["command"].startswith("lims read")])
def test_a_log(answer, name, saving):
    found, expected = answer(name, saving)
    if name == "setting-column.csv":
        assert found["warnings"].pop() == "The column “Sense” holds words, so it is no channel."
    assert found == expected


@saved_in_any_way
def test_sizes_in_millikelvin_are_converted(answer, saving):
    found, expected = answer("size-unit-budget.csv", saving)
    assert [found[key] for key in ("value", "u", "U")] == pytest.approx([expected[key] for key in ("value", "u", "U")])


@saved_in_any_way
def test_a_U_in_millikelvin_beside_values_without_a_unit_is_refused(answer, saving):
    (status, message), _expected = answer("size-unit-score.csv", saving)
    assert status == 2
    assert "“U (mK)” is in mK" in message


@saved_in_any_way
def test_a_flat_model_is_warned_of(answer, saving):
    (warning,) = answer("flat-model.csv", saving)[0]["warnings"]
    assert warning.startswith("The sensitivity to d is zero at these values, so the first-order U does not hold.")


@saved_in_any_way
def test_day_counts_are_dates_in_a_score(answer, saving):
    found, expected = answer("day-count-score.csv", saving)
    assert [row["assigned"] for row in found["rows"]] == pytest.approx(expected["assigned"])


def test_a_certificate_of_humidity_is_named_as_such(lab):
    url = f"/api/v1/instruments/{readout(lab).pk}/dcc/"
    text = (FILES / "dcc-not-temperature.xml").read_text("utf-8")
    for content in (text.encode(), text.replace("utf-8", "utf-16").replace("\n", "\r\n").encode("utf-16")):
        answer = lab.api("technician").post(url, {"file": SimpleUploadedFile("h.xml", content)}, format="multipart")
        assert answer.status_code == 400
        assert "not of temperature" in answer.json()["file"][0]


@pytest.mark.parametrize(
    ("table", "model", "warning"),
    [
        ("a,0,normal,1\nb,0,normal,1", "a*b", "sensitivity to a, b is zero"),
        ("a,0,normal,0.1", "a^3", "sensitivity to a is zero"),
        ("a,0,normal,0.1\nb,1,normal,0.001", "b*cos(a)", "sensitivity to a is zero"),
        ("a,0.001,normal,0.2", "a^2", "far from linear in a"),
        ("a,0,normal,0.0001\nb,1,normal,0.01", "b*cos(a)", None),
        ("a,100,normal,0.1\nb,3,normal,0.01", "a^2/b", None),
        ("a,1e9,normal,1e-9\nb,3,normal,0", "a+b", None),
    ],
)
def test_a_model_is_warned_of_only_where_higher_orders_matter(tmp_path, capsys, table, model, warning):
    (tmp_path / "b").write_text(f"name,value,distribution,size\n{table}")
    run("budget", [str(tmp_path / "b"), "--json", "--model", model])
    assert [warning in text for text in json.loads(capsys.readouterr().out)["warnings"]] == [True] * bool(warning)


@pytest.mark.parametrize(
    ("value", "size", "u"),
    [
        ("value (K)", "size / mK", 0.006),
        ("valor en °C", "tamaño en mK", 0.006),
        ("value_degC", "size_mK", 0.006),
        ("value [Ω]", "size [mΩ]", 0.006),
        ("value (mK)", "size (°C)", 6000),
        ("value (°C)", "size (mK, half-width)", 0.006),
        ("value (°C)", "size (± mK, k=2)", 0.003),
        ("value (Ω)", "size (milliohm)", 0.006),
        ("value (MΩ)", "size (kΩ)", 0.006),
        ("value (°C)", "size (10⁻³ K)", None),
        ("value", "size (ppm of reading)", None),
        ("value", "size (K)", 6),
        ("value", "size (mK)", None),
        ("value (°F)", "size (°C)", None),
        ("value (Ω)", "size (ppm)", None),
        ("value", "size (%)", None),
    ],
)
def test_the_unit_of_a_size_is_heeded_or_refused(tmp_path, capsys, value, size, u):
    (tmp_path / "b").write_text(f"name;{value};distribution;{size}\na;1;normal;6", "utf-8")
    status, (out, err) = run("budget", [str(tmp_path / "b"), "--json"]), capsys.readouterr()
    assert json.loads(out)["u"] == pytest.approx(u) if u else status == 2 and size in err


@pytest.mark.parametrize("headings", ["unit;size;unit", "value unit;size;unit of size"])
def test_columns_of_units_are_heeded_row_by_row(tmp_path, capsys, headings):
    rows = "a;normal;1;°C;3;mK\nb;normal;0;K;0.004;K"
    (tmp_path / "b").write_text(f"name;distribution;value;{headings}\n{rows}", "utf-8")
    run("budget", [str(tmp_path / "b"), "--json"])
    found = json.loads(capsys.readouterr().out)
    assert (found["u"], found["warnings"]) == (pytest.approx(0.005), [])
