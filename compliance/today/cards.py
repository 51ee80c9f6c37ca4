"""One stable on the Today page."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass
from datetime import datetime, timedelta
from functools import cached_property
from typing import Any, NamedTuple

from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from calculations import planning
from calculations.assessment import judge
from calculations.exact import plain
from calculations.measures.chores import Chore
from calculations.result import Finding, Result
from calculations.vocabulary import FARMS_KINDS, Kind, Method, VentilationState
from calculations.wording import labels
from calculations.wording.findings import finding_message
from compliance.accounts.models import User
from compliance.assessments.cases import current_case
from compliance.assessments.selectors import Standing
from compliance.assessments.year_view import YearView
from compliance.logbook import selectors as logbook
from compliance.logbook.clashes import clashing_between
from compliance.logbook.models import Action, Entry
from compliance.registry.models import Stable
from compliance.sensors.gates import Proposal, proposals
from compliance.sensors.models import Sensor
from compliance.today.floor import Floor, MachineLog
from compliance.today.phone import attempt_for_the_phone, chore_for_the_phone, in_milliseconds, since_1970
from compliance.today.reminders import Reminder, reminders, sensor_reminders
from compliance.today.situation import Situation
from compliance.today.turning_late import TurningLate, turning_late
from compliance.web.language import LANGUAGE, say

UNDO_TIME = timedelta(hours=16)
CONFLICT_TIME = timedelta(days=14)
MOST_TAPS = 6


class Button(NamedTuple):
    label: str
    field: str = ""
    value: str = ""
    kind: str = ""

    @property
    def step(self) -> str:
        """A shared button presses those of its stables that have the same step."""
        return f"{self.kind} {self.value}".strip()


class ChoreCard(NamedTuple):
    chore: Chore
    texts: dict[str, str]
    buttons: list[Button]
    left_to_the_robot: bool

    @property
    def main_button(self) -> Button | None:
        return None if self.chore.is_daily or self.left_to_the_robot else self.buttons[0]

    @property
    def other_buttons(self) -> list[Button]:
        return self.buttons[1:] if self.main_button else self.buttons

    @property
    def other_ways(self) -> str:
        if self.left_to_the_robot:
            return _("Log a pass yourself")
        return _("Change the litres") if self.chore.methods == (Method.WATER,) else _("Cleaned another way")


class Group(NamedTuple):
    key: str
    name: str
    out: int | None


class VacancyProgress(NamedTuple):
    result: Result
    next_step: planning.Need


@dataclass
class Card:
    stable: Stable
    user: User
    standing: Standing | None
    """The latest enrolled year that has begun."""
    situation: Situation | None
    is_folded: bool = False

    @property
    def year(self) -> int:
        return self.stable.today().year

    @property
    def is_enrolled(self) -> bool:
        return self.standing is not None and self.standing.year == self.year

    @property
    def template(self) -> str:
        """Each kind of record that a routine opens has its own part of the card."""
        assert self.situation is not None
        return f"today/{self.situation.routine.kind}.html"

    @property
    def kind(self) -> str:
        """Return the kind of record that the card is mostly about, if any."""
        return self.situation.routine.kind if self.situation else next(iter(self.loggable_kinds), "")

    @cached_property
    def floor(self) -> Floor:
        return Floor(self.stable, timezone.now())

    @cached_property
    def silent_logs(self) -> list[MachineLog]:
        """A farm that has logged its cleaning by hand since then knows."""
        logs = {log.last_pass: log for log in self.floor.logs.values() if log}
        if not logs and self.situation and self.situation.robot_log:
            logs = {self.situation.robot_log.last_pass: self.situation.robot_log}
        kind = Kind.CLEANING_TOTAL if self.floor.needs else Kind.CLEANING
        by_hand = logbook.entries(self.stable).filter(kind=kind, origin__channel="form")
        return [
            log
            for log in logs.values()
            if log.is_worth_a_word and (self.floor.days or not by_hand.filter(recorded_at__gt=log.last_pass).exists())
        ]

    @cached_property
    def sensors(self) -> list[Sensor]:
        return list(self.stable.sensors.in_place())

    @cached_property
    def sensor_reminders(self) -> list[tuple[Sensor, Reminder]]:
        return [(sensor, one) for sensor in self.sensors for one in sensor_reminders(sensor, timezone.now())]

    @cached_property
    def proposals(self) -> list[Proposal]:
        takes_windows = self.sensors and self.situation and self.situation.lasts_hours
        return proposals(self.stable, timezone.now()) if takes_windows else []

    @cached_property
    def turning_late(self) -> TurningLate | None:
        return turning_late(self)

    @property
    def asks_something(self) -> bool:
        """Such a card shows that even while it is folded."""
        return bool(self.floor.days or self.silent_logs or self.sensor_reminders or self.proposals)

    @cached_property
    def reminders(self) -> list[Reminder]:
        return list(reminders(self.situation)) if self.situation else []

    @cached_property
    def conflicts(self) -> list[Entry]:
        if not self.situation:
            return []
        found = logbook.records(self.stable, kind=self.situation.routine.kind)
        return list(found.filter(Q(in_conflict=True), recorded_at__gte=self.situation.now - CONFLICT_TIME))

    @cached_property
    def clashes(self) -> list[Entry]:
        now = timezone.now()
        return clashing_between(self.stable, now - CONFLICT_TIME, now + CONFLICT_TIME)

    @cached_property
    def groups(self) -> list[Group]:
        """Return the stable's groups with last time's counts, and any other that is still out."""
        if not (self.situation and self.situation.lasts_hours):
            return []
        out = [entry.record.group for entry in self.situation.open_windows if entry.record.group]
        names = {name.casefold(): name for name in (*self.stable.groups, *out)}
        recent = logbook.records(self.stable, kind=Kind.GRAZING)[: 10 * len(names)] if names else []
        counts = {entry.record.group_key: entry.record.out for entry in reversed(list(recent))}
        return [Group(key, name, counts.get(key)) for key, name in names.items()]

    @property
    def loggable_kinds(self) -> list[Kind]:
        return [kind for kind in self.standing.enrolment.measure.kinds if kind in FARMS_KINDS] if self.standing else []

    def counts(self) -> dict[str, int]:
        """Last time's. The first time there are none: the farmer has to say."""
        return logbook.last_counts(self.stable)

    @cached_property
    def chores(self) -> list[ChoreCard]:
        return list(self._chores()) if self.situation else []

    def _chores(self) -> Iterator[ChoreCard]:
        assert self.situation is not None
        for state in self.situation.chores:
            templates = asdict(self.situation.enrolment.measure.chores[state.chore.code])
            litres = LANGUAGE.number(plain(state.chore.least_litres))
            texts = {name: say(text, litres=litres) for name, text in templates.items() if text and name != "reminder"}
            yield ChoreCard(state.chore, texts, self._buttons(state.chore), state.left_to_the_robot)

    def litres(self) -> str:
        """Last time's volume, or what is needed if that was less."""
        assert self.situation is not None
        least = max(chore.least_litres for chore in self.situation.routine.chores)
        last = logbook.records(self.stable, kind=Kind.CLEANING).filter(details__method=Method.WATER).first()
        volume = max(least, last.record.litres_per_m2 or 0) if last else least
        return LANGUAGE.number(plain(volume)) if volume else ""

    @cached_property
    def vacancy(self) -> VacancyProgress | None:
        if not (self.is_enrolled and self.situation and self.situation.is_away):
            return None
        case = current_case(self.stable, self.year)
        return VacancyProgress(judge(case), planning.next_step(case))

    def findings(self) -> list[Finding]:
        """Return why the window that came in today did not count."""
        away = self.situation.away if self.situation else None
        assessment = self.standing.assessment if self.standing and self.standing.up_to_date else None
        if not (assessment and away and away.end):
            return []
        found = YearView(assessment.result).findings_on(self.stable.today())
        return [one for one in found if any(record.get("id") == str(away.record_id) for record in one["records"])]

    def spoilers(self) -> list[str]:
        return [finding_message(found, LANGUAGE) for found in self.situation.spoilers] if self.situation else []

    def state(self) -> dict[str, Any]:
        """Return what the script starts from, before it applies the taps that are still on the phone."""
        assert self.situation is not None
        situation, away, counts_after = self.situation, self.situation.away, self.situation.routine.counts_after
        period = away and {
            **_period(away),
            "choresStart": since_1970(situation.chores_start),
            "earlierStarts": {
                state.chore.code: since_1970(state.start)
                for state in situation.chores
                if state.start != situation.chores_start
            },
            "spoiled": bool(situation.spoilers),
            "done": [
                attempt_for_the_phone(state.chore, record, situation.now)
                for state in situation.chores
                for record in state.attempts
            ],
        }
        return {
            "zone": self.stable.timezone,
            "kind": situation.routine.kind,
            "sickBayPlaces": situation.routine.sick_bay_places,
            "countsAfter": in_milliseconds(counts_after),
            "forgottenAfter": in_milliseconds(situation.forgotten_after),
            "chores": [
                chore_for_the_phone(state.chore, left_to_the_robot=state.left_to_the_robot)
                for state in situation.chores
            ],
            "groups": [group.key for group in self.groups],
            "periods": [*(_period(one) for one in situation.open_windows if one != away), period] if period else [],
            "taps": list(self._recent_taps(situation.now))[:MOST_TAPS][::-1],
        }

    def _recent_taps(self, now: datetime) -> Iterator[dict[str, Any]]:
        """This user's taps that still stand, last first, each with the time that its record has now."""
        entries = logbook.entries(self.stable)
        latest = entries.filter(sequence__gt=logbook.head(self.stable).length - 500, recorded_at__gte=now - UNDO_TIME)
        own = latest.filter(author_id=self.user.id, origin__channel="form", action__in=[Action.ADD, Action.CLOSE])
        taps = list(own.exclude(device_time=None).order_by("-sequence"))
        current = {
            entry.record_id: entry for entry in entries.filter(record_id__in=[tap.record_id for tap in taps]).current()
        }
        shown = set()
        for tap in taps:
            record, closes = current.get(tap.record_id), tap.action == Action.CLOSE
            at = record and (record.end if closes else record.start)
            if at and (tap.record_id, closes) not in shown:
                shown.add((tap.record_id, closes))
                action = "close" if closes else "log"
                yield {
                    "id": tap.uid,
                    "recordId": tap.record_id,
                    "action": action,
                    "kind": tap.kind,
                    "group": tap.record.group,
                    "at": since_1970(at),
                }

    def _buttons(self, chore: Chore) -> list[Button]:
        if chore.is_daily:
            states = labels.VENTILATION_STATES
            return [Button(say(states[state]), "state", state, chore.kind) for state in VentilationState]
        names = {
            Kind.FLOOR_CLEARED: pgettext("button", "Floor cleared"),
            Kind.PIT_EMPTIED: pgettext("button", "Pit emptied"),
            Method.SCRAPER: pgettext("button", "Scraped"),
            Method.ROBOT: _("Robot has run"),
            Method.MANUAL: _("Cleaned by hand"),
            Method.WATER: pgettext("button", "Flushed"),
        }
        if not chore.methods:
            return [Button(names[chore.kind], kind=chore.kind)]
        passes = logbook.records(self.stable, kind=Kind.CLEANING).filter(details__method__in=chore.methods)
        usual = passes.values_list("details__method", flat=True).first()
        return [
            Button(names[method], "method", method, chore.kind)
            for method in sorted(chore.methods, key=lambda one: one != usual)
        ]


def _period(entry: Entry) -> dict[str, Any]:
    start, end = since_1970(entry.start), entry.end and since_1970(entry.end)
    return {
        "record": entry.record_id,
        "group": entry.record.group_key,
        "start": start,
        "choresStart": start,
        "end": end,
        "done": [],
    }
