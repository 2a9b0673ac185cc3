"""The schema says what the API does."""

import pytest
from django.urls import resolve
from jsonschema import Draft4Validator

from tests.releases.interface import api_schema

SLOW = ("-draft", "-label", "-bundle", "-history", "-attachments")  # files, and what all records have alike


def component(name):
    return api_schema()["components"]["schemas"][name]


def _with_nulls(schema):
    """OpenAPI 3.0's `nullable`, as JSON Schema has it."""
    if isinstance(schema, list):
        return list(map(_with_nulls, schema))
    if not isinstance(schema, dict):
        return schema
    plain = {key: _with_nulls(value) for key, value in schema.items()}
    return {"anyOf": [{"type": "null"}, plain]} if schema.get("nullable") is True else plain


def _leaves(error):
    inner = [one for one in error.context if one.validator_value != "null"]
    return [leaf for one in inner for leaf in _leaves(one)] or [error]


@pytest.fixture(scope="module")
def faults():
    """What is wrong with an answer, by the schema."""
    whole = _with_nulls(api_schema())

    def of(answer):
        path, method = answer.request["PATH_INFO"], answer.request["REQUEST_METHOD"].lower()
        for name, value in resolve(path).kwargs.items():
            path = path.replace(f"/{value}/", f"/{{{'id' if name == 'pk' else name}}}/")
        if path not in whole["paths"] or answer.status_code == 405:
            return set()
        if not (said := whole["paths"][path][method]["responses"].get(str(answer.status_code))):
            return {f"{path} does not list {answer.status_code}"}
        if answer.get("Content-Type") != "application/json":
            return set()
        said = whole["components"]["responses"][said["$ref"].rpartition("/")[2]] if "$ref" in said else said
        schema = {"allOf": [said["content"]["application/json"]["schema"]], "components": whole["components"]}
        errors = [leaf for one in Draft4Validator(schema).iter_errors(answer.json()) for leaf in _leaves(one)]
        return {
            f"{path} {[key for key in one.absolute_path if isinstance(key, str)]}: {one.message[:80]}" for one in errors
        }

    return of


@pytest.mark.sweep
@pytest.mark.parametrize("username", ["admin", "customer", "participant"])
def test_every_answer_to_a_get_is_as_the_schema_says(furnished, faults, username):
    lab, urls = furnished
    client = lab.api(username)
    answers = [client.get(url) for name, url in urls.items() if name.startswith("api:") and not name.endswith(SLOW)]
    assert sum(one.status_code == 200 for one in answers) > 5
    assert not (found := set().union(*map(faults, answers))), "\n".join(sorted(found))


def test_each_refusal_is_as_the_schema_says(lab, faults, client):
    job, staff = f"/api/v1/jobs/{lab.pt100_job().pk}/", lab.api("technician")
    answers = [
        (200, staff.get(job + "history/")),
        (400, staff.post("/api/v1/requests/", {"items": [{"points": [{"nominal": "hot"}]}]})),
        (400, staff.get("/api/v1/jobs/?state=lost")),
        (401, client.get(job)),
        (403, staff.post(job + "approve/", {"password": "any"})),
        (404, staff.get("/api/v1/jobs/?page=9")),
        (409, staff.post(job + "submit/", {})),
        (409, staff.patch(job, {"version": 99})),
        (415, staff.post(job + "submit/", "text", content_type="text/plain")),
    ]
    assert [(one.status_code, faults(one)) for _status, one in answers] == [(status, set()) for status, _ in answers]


def test_only_what_everyone_must_send_or_always_gets_is_required(db):
    assert component("RequestRequest")["required"] == ["items"]  # a customer does not name itself
    given = set(component("Request")["required"])
    assert ({"version", "notes", "state"} <= given, {"customer", "origin"} & given) == (True, set())


def test_a_steps_inputs_have_their_types(db):
    assert component("RequestOfferRequest")["properties"]["lead_days"]["type"] == "integer"
    assert component("CalibrationExtendRequest")["properties"]["due_on"]["format"] == "date"
    assert len(component("JobConsultRequest")["properties"]["decision"]["enum"]) > 1
