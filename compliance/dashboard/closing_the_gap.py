"""What would bring a site under its ceiling, if one stable had to do it alone."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from math import ceil

from calculations.assessment import judge
from calculations.exact import fixed, round_down
from calculations.planning import Alternative
from calculations.result import Result, exact_baseline
from compliance.dashboard.outlook import Outlook
from compliance.logbook import selectors as logbook
from compliance.permits.terms import PermitTerms
from compliance.registry.models import Farm
from compliance.statements.evidence.balance import balance_of, share_of
from compliance.statements.evidence.content import StableYear


@dataclass
class Remedies:
    outlook: Outlook
    """Its target is the percentage that would do, or none if no percentage would."""
    claims: list[Alternative]
    fewer_animals: int | None


class Gap:
    """In a year under way, each stable is taken to go on at its present pace."""

    def __init__(self, farm: Farm, year: int, permit: PermitTerms, stables: Sequence[StableYear]) -> None:
        enrolments = logbook.enrolments(farm.stables.all()).filter(year=year).select_related("stable")
        # A forecast knows nothing of when its records will come.
        self._permit = permit = permit | {"timely_only": False}
        self._outlooks = {str(one.stable_id): Outlook(one.stable, year, one, None) for one in enrolments}
        self._expected = [
            stable | {"result": judge(outlook.pace.case if outlook.pace else outlook.case)}
            for stable in stables
            if (outlook := self._outlooks.get(stable["id"]))
        ]
        balance = balance_of(permit, [*self._expected, *(one for one in stables if not one["enrolment"])], year)
        assert balance is not None
        self.expected_kg, self.excess_kg = Decimal(balance["emitted_kg"]), Decimal(balance["excess_kg"])

    @cached_property
    def remedies(self) -> list[Remedies]:
        return list(self._remedies()) if self.excess_kg > 0 else []

    def _remedies(self) -> Iterator[Remedies]:
        for expected in self._expected:
            outlook = self._outlooks[expected["id"]]
            share = share_of(self._permit, expected)
            emitted, counted = Fraction(share["emitted_kg"]), Fraction(share["counted"])
            room = emitted - Fraction(self.excess_kg)
            if room < 0:
                yield Remedies(outlook.aiming_at(None), [], None)
                continue
            enrolment = outlook.case.enrolment
            claims = [
                one
                for one in outlook.alternatives
                if one.enrolment.measure == enrolment.measure
                and one.enrolment.interventions
                and self._share_with(expected, one.result) <= room
            ]
            target = self._least_percent(expected, room)
            yield Remedies(outlook.aiming_at(target), claims[:1], ceil(counted * (emitted - room) / emitted))

    def _least_percent(self, stable: StableYear, room: Fraction) -> Fraction:
        result = stable["result"]
        assert result is not None
        baseline = exact_baseline(result)

        def fits(tenths: int) -> bool:
            emitted = round_down(baseline, 1) - round_down(baseline * tenths / 1000, 1)
            return self._share_with(stable, result | {"emitted_kg": fixed(emitted, 1)}) <= room

        return Fraction(bisect_left(range(1001), True, key=fits), 10)

    def _share_with(self, stable: StableYear, result: Result) -> Fraction:
        return Fraction(share_of(self._permit, stable | {"result": result})["emitted_kg"])
