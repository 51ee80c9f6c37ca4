"""Short ways to enter a permit and to ask for a verdict."""

from compliance.permits.services import enter_permit
from compliance.statements.composing import compose
from tests.farm import DAIRY


def line(logbook, enrolment=DAIRY, **changes):
    return {"stable": str(logbook.stable.id), **enrolment, **changes}


def terms(*lines, **changes):
    return {"reference": "OMV-1", "first_year": 2025, "stables": list(lines), **changes}


def permit(user, logbook, enrolment=DAIRY, required=None, decision=None, **changes):
    data = terms(line(logbook, enrolment, required_percent=required)) | changes
    return enter_permit(user=user, farm=logbook.stable.farm, data=data, decision=decision)[0]


def judgement(logbook, year=2025):
    return compose(logbook.stable.farm, year).content["judgement"]


def verdict(logbook, year=2025):
    found = judgement(logbook, year)
    return " ".join([found["verdict"], *(ground["code"] for ground in found["grounds"])])
