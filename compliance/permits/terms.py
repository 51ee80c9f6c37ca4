"""What a permit asks, as plain data. Free of Django, so that a bundle's checker judges by the same terms."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any, NamedTuple, TypedDict


class PermitLine(TypedDict):
    stable: str
    name: str
    """The stable was called this when the permit was entered."""
    category: str
    places: int
    floor: str | None
    measure: str
    rules: str
    required_percent: str | None
    emission_factor: str | None


class PermitTerms(TypedDict):
    id: str
    reference: str
    first_year: int
    last_year: int | None
    status: str
    ceiling_kg: str | None
    other_kg: str
    counts_animals: bool
    timely_only: bool
    stables: list[PermitLine]
    decision_sha256: str | None


class Departure(NamedTuple):
    field: str
    permitted: Any
    enrolled: Any


def departures(line: PermitLine, enrolment: Mapping[str, Any]) -> Iterator[Departure]:
    """Yield where an enrolment's details are not what the permit has for its stable."""
    permitted: Mapping[str, Any] = line
    for field in ("category", "measure", "rules"):
        if enrolment[field] != permitted[field]:
            yield Departure(field, permitted[field], enrolment[field])
    floors = [enrolment["floor"], *(change["floor"] for change in enrolment.get("changes", ()) if "floor" in change)]
    if line["floor"] and (others := [floor for floor in floors if floor != line["floor"]]):
        yield Departure("floor", line["floor"], others[0])
    if enrolment["places"] > line["places"]:
        yield Departure("places", line["places"], enrolment["places"])
    # A factor of the farm's own choosing would set its kilograms at will.
    factors = (line["emission_factor"], enrolment["emission_factor"])
    if enrolment["factor_basis"] != "granted" and len({factor and Decimal(factor) for factor in factors}) > 1:
        yield Departure("emission_factor", *factors)
