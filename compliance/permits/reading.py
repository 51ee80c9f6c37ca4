"""The one validation of a permit, for the page, the API and the register."""

from collections import Counter
from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import Any

from calculations import limits, rulesets
from calculations.enrolment import STABLE_OPTIONAL, STABLE_REQUIRED, checked_enrolment
from calculations.exact import plain
from calculations.fields import REQUIRED, Reader, list_of, number, one_of, read_fields, text, whole_number
from calculations.messages import InvalidInput, gettext_noop, quoted, refusal
from calculations.vocabulary import Measure
from compliance.permits.models import MAX_REFERENCE_LENGTH
from compliance.permits.terms import PermitLine
from compliance.registry.models import Stable
from compliance.web.readers import filled, read_percent, read_uuid, read_yes_or_no

MAX_STABLES = 200
MAX_KILOGRAMS = 10_000_000

StableFinder = Callable[[Mapping[str, Any]], Stable]
"""It is given a line's `stable` or `name`. The stable that it returns need not be saved yet."""

_read_year = whole_number(limits.FIRST_YEAR, limits.LAST_YEAR)


def read_permit(data: object, find_stable: StableFinder) -> dict[str, Any]:
    """Return the fields of a `Permit`."""
    values = read_fields(
        data,
        required={
            "reference": filled(MAX_REFERENCE_LENGTH),
            "first_year": _read_year,
            "stables": list_of(lambda line: _read_line(line, find_stable), longest=MAX_STABLES),
        },
        optional={
            "last_year": _read_year,
            "ceiling_kg": _read_kilograms,
            "other_kg": _read_kilograms,
            "counts_animals": read_yes_or_no,
            "timely_only": read_yes_or_no,
            "id": read_uuid,
        },
    )
    if values.get("last_year", limits.LAST_YEAR) < values["first_year"]:
        raise refusal(gettext_noop("The last year cannot be before the first."), "last_year")
    if not values["stables"]:
        raise refusal(gettext_noop("A permit has at least one stable."), "stables")
    times = Counter(line["stable"] for line in values["stables"])
    if twice := next((line for line in values["stables"] if times[line["stable"]] > 1), None):
        raise refusal(gettext_noop("The stable %(name)s is listed twice."), "stables", name=quoted(twice["name"]))
    return {
        "last_year": None,
        "ceiling_kg": "",
        "other_kg": "0",
        "counts_animals": False,
        "timely_only": False,
    } | values


def _read_line(data: object, find_stable: StableFinder) -> PermitLine:
    optional: dict[str, Reader[Any]] = {
        "stable": read_uuid,
        "name": text(Stable._meta.get_field("name").max_length or 0),
        "floor": STABLE_OPTIONAL["floor"],
        "emission_factor": STABLE_OPTIONAL["emission_factor"],
        "rules": one_of(rulesets.ids()),
        "required_percent": read_percent,
    }
    values = read_fields(data, required={**STABLE_REQUIRED, "measure": one_of(Measure)}, optional=optional)
    which: dict[str, Any] = {name: values.pop(name) for name in ("stable", "name") if name in values}
    if not (which.get("stable") or which.get("name", "").strip()):
        raise refusal(REQUIRED, "stable")
    required_percent = values.pop("required_percent", None)
    _check_that_it_can_be_enrolled(values)
    stable, factor = find_stable(which), values.get("emission_factor")
    return PermitLine(
        stable=str(stable.id),
        name=which.get("name", "").strip() or stable.name,
        category=values["category"].value,
        places=values["places"],
        floor=values["floor"].value if "floor" in values else None,
        measure=values["measure"].value,
        rules=values.get("rules", rulesets.DEFAULT),
        required_percent=required_percent,
        emission_factor=factor and plain(factor),
    )


def _check_that_it_can_be_enrolled(values: Mapping[str, Any]) -> None:
    """A permit names no interventions: how the farm reaches the percentage is its own affair."""
    try:
        checked_enrolment(values)
    except InvalidInput as error:
        if problems := [problem for problem in error.problems if problem.path != ("interventions",)]:
            raise InvalidInput(problems) from None


def _read_kilograms(value: object) -> str:
    # "1.500" is fifteen hundred to one reader, and one and a half to another.
    kilograms: Decimal = number(0, MAX_KILOGRAMS)(value)
    if isinstance(value, str) and kilograms.as_tuple().exponent == -3 and 1 <= kilograms < 1000:
        raise refusal(gettext_noop("Write %(value)s without a separator for thousands."), value=quoted(value))
    return plain(kilograms)
