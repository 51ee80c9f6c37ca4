import pytest
from django.core.management import call_command
from jsonschema import Draft4Validator

from calculations.enrolment import CHOICE_OPTIONAL, CHOICE_REQUIRED, STABLE_OPTIONAL, STABLE_REQUIRED
from calculations.records import READERS
from compliance.assessments.serializers import AssessmentSerializer
from compliance.logbook.serializers import NewEnrolmentSerializer, NewRecordSerializer
from tests.cases import cleaning, grazing


def test_the_schema_is_valid_and_made_without_warnings(tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yml")

    assert "/api/v1/stables/{stable_id}/years/{year}/assessment/" in (tmp_path / "schema.yml").read_text()


def test_the_schema_names_the_fields_that_the_services_read():
    enrolment = CHOICE_REQUIRED | CHOICE_OPTIONAL | STABLE_REQUIRED | STABLE_OPTIONAL

    assert set(NewRecordSerializer().fields) == {*READERS, "device_time"}
    assert set(NewEnrolmentSerializer().fields) == {*enrolment, "committed_percent", "reason"}


@pytest.mark.parametrize(
    ("path", "component"),
    [("years/2025/assessment/", "Assessment"), ("years/2025/", "Enrolment"), ("records/", "PaginatedRecordList")],
)
def test_answers_match_the_schema(api, logbook, path, component):
    logbook.enrol()
    logbook.log(grazing("06-02T08:00", "06-02T11:00"), cleaning("06-02T08:30", "water", "0.5"))
    logbook.assess()
    schema = api.get("/api/schema/?format=json").json(object_hook=allow_null)
    answer = api.get(f"{logbook.api}/{path}").json()

    assert list(Draft4Validator(schema | {"$ref": f"#/components/schemas/{component}"}).iter_errors(answer)) == []
    assert component != "Assessment" or set(answer) <= set(AssessmentSerializer().fields)


def allow_null(part):
    """OpenAPI 3.0 spells this its own way."""
    return {"anyOf": [part, {"type": "null"}]} if part.get("nullable") is True else part


def test_an_unknown_api_route_answers_in_json(api):
    assert api.get("/api/v1/stables/7/records/").json() == {"detail": "Not found."}
