"""The floor on Today: the days that no record confirms, and a machine's log that has stopped."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import cached_property
from typing import NamedTuple
from uuid import UUID, uuid4

from django.db import transaction
from django.utils import timezone

from calculations.measures import rules_of
from calculations.measures.chores import DailyCleaning
from calculations.records import Record, parse_record
from calculations.times import midnight
from calculations.vocabulary import Kind, Method
from compliance.accounts.models import User
from compliance.files.models import CHANNEL as IMPORTED
from compliance.logbook import selectors as logbook
from compliance.logbook import services
from compliance.logbook.closed_years import acceptances
from compliance.logbook.services.batches import in_runs, together
from compliance.registry.models import Stable
from compliance.registry.services import lock_stable

DAYS_ASKED = 31
# Long enough for a farm that brings in its robot's log once a month.
ROBOT_LOG_GAP = timedelta(days=45)
LIVE_WITHIN, LIVE_GAP = timedelta(hours=1), timedelta(hours=24)
# Early enough for the next file to be in time.
BEHIND_AFTER = timedelta(days=5)


class MachineLog(NamedTuple):
    last_pass: datetime
    is_live: bool
    """Its passes arrive as they are made. Otherwise someone brings in a file now and then."""
    age: timedelta

    @property
    def has_stopped(self) -> bool:
        return self.age > (LIVE_GAP if self.is_live else ROBOT_LOG_GAP)

    @property
    def is_worth_a_word(self) -> bool:
        return self.has_stopped or self.age > BEHIND_AFTER


def machine_log(stable: Stable, methods: Collection[Method], now: datetime) -> MachineLog | None:
    recent = logbook.entries(stable).filter(kind=Kind.CLEANING, start__gte=now - 2 * ROBOT_LOG_GAP).current()
    passes = recent.filter(details__method__in=list(methods)).exclude(origin__channel=services.FORM.channel)
    last = passes.order_by("-start").values_list("start", "recorded_at", "origin__channel").first()
    if last is None:
        return None
    return MachineLog(last[0], last[2] != IMPORTED and last[1] - last[0] < LIVE_WITHIN, now - last[0])


@dataclass
class Floor:
    stable: Stable
    now: datetime

    @cached_property
    def needs(self) -> dict[DailyCleaning, list[date]]:
        """Map what the claim asks to the past days on which it asked that, since the farm began its logbook."""
        today = self.now.astimezone(self.stable.zone).date()
        by_need: dict[DailyCleaning, list[date]] = defaultdict(list)
        enrolments = {year: one.enrolment for year, one in logbook.enrolments_by_year(self.stable).items()}
        for day in (today - timedelta(days=back) for back in range(DAYS_ASKED, -1, -1)):
            terms = enrolments[day.year].on(day) if day.year in enrolments else None
            for need in rules_of(terms).daily_cleaning(terms) if terms else ():
                by_need[need] += [day] * (day < today)
        if not by_need:
            return {}
        first, closed = logbook.started_on(self.stable), acceptances(self.stable.farm_id)
        return {
            need: [day for day in days if day >= first and day.year not in closed] for need, days in by_need.items()
        }

    @cached_property
    def logs(self) -> dict[DailyCleaning, MachineLog | None]:
        return {need: machine_log(self.stable, need.methods, self.now) for need in self.needs}

    @cached_property
    def unconfirmed(self) -> dict[DailyCleaning, list[date]]:
        return {need: days for need in self.needs if (days := list(self._unconfirmed(need)))}

    @property
    def days(self) -> list[date]:
        return sorted({day for days in self.unconfirmed.values() for day in days})

    @property
    def is_left_to_a_machine(self) -> bool:
        return all(log and not log.has_stopped for log in self.logs.values())

    def _unconfirmed(self, need: DailyCleaning) -> Iterator[date]:
        """A machine's log speaks for its own days, also where it shows too few passes."""
        zone, log, days = self.stable.zone, self.logs[need], self.needs[need]
        if log:
            days = [day for day in days if log.has_stopped and day >= log.last_pass.astimezone(zone).date()]
        if not days:
            return
        current = logbook.entries(self.stable).filter(details__method__in=need.methods).current()
        records = logbook.as_records(logbook.records_between(current, self.stable, days[0], days[-1]))
        passes = Counter(one.start.local(zone).date() for one in records if one.kind == Kind.CLEANING)
        totals = [one.covered(zone) for one in records if one.kind == Kind.CLEANING_TOTAL]
        for day in days:
            if passes[day] < need.passes and not any(start <= midnight(day, zone) < end for start, end in totals):
                yield day


@transaction.atomic
def confirm(*, user: User, stable: Stable, shown: Collection[str]) -> UUID | None:
    """Log the claim's totals for the days that the page showed and that still lack them. Return the batch."""
    stable = lock_stable(stable.id)
    unconfirmed = Floor(stable, timezone.now()).unconfirmed.items()
    totals = [_total(need, day, stable) for need, days in unconfirmed for day in days if day.isoformat() in shown]
    data, batch_id = [record.as_dict(stable.zone) for record in in_runs(totals)], uuid4()
    return batch_id if services.log_records(user=user, stable=stable, data=data, origin=together(batch_id)) else None


def _total(need: DailyCleaning, day: date, stable: Stable) -> Record:
    amounts = {"method": need.methods[0], "passes": need.passes, "litres_per_m2": need.litres_per_m2}
    return parse_record({"kind": Kind.CLEANING_TOTAL, "start": day, **amounts}, stable.zone).record
