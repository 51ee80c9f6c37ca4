from decimal import Decimal
from functools import cached_property
from typing import Any

from django.db import models
from django.db.models import Q
from django.urls import reverse

from calculations.enrolment import Enrolment
from calculations.measures import definition_of
from calculations.measures.definition import Definition
from calculations.records import Record
from calculations.times import Moment
from compliance.logbook import chain
from compliance.logbook.lateness import is_late
from compliance.logbook.querysets import AMENDING, ENROLMENT, OPENED, Action, AuthorRole, EntryQuerySet
from compliance.registry.models import Stable


class Entry(models.Model):
    """One line in a stable's logbook. Database triggers refuse to change or delete it."""

    stable = models.ForeignKey(Stable, models.PROTECT, related_name="entries", db_index=False)
    sequence = models.PositiveIntegerField()
    format = models.PositiveSmallIntegerField(default=chain.FORMAT)
    uid = models.UUIDField()
    record_id = models.UUIDField(help_text="The uid of the record's first entry, shared by all its versions.")
    action = models.CharField(max_length=20, choices=Action)
    supersedes = models.UUIDField(null=True)
    reason = models.TextField(blank=True)

    kind = models.CharField(max_length=30)
    year = models.PositiveSmallIntegerField(null=True, help_text="For an enrolment.")
    start = models.DateTimeField()
    start_offset = models.IntegerField(help_text="Seconds ahead of UTC at the stable.")
    start_date_only = models.BooleanField()
    end = models.DateTimeField(null=True)
    end_offset = models.IntegerField(default=0)
    end_date_only = models.BooleanField(default=False)
    details = models.JSONField()
    content_key = models.CharField(max_length=64)

    author_id = models.UUIDField(help_text="A user or a machine. Not a foreign key, so that it outlives either.")
    author_role = models.CharField(max_length=20, choices=AuthorRole)
    recorded_at = models.DateTimeField()
    device_time = models.DateTimeField(null=True)
    origin = models.JSONField()

    previous_hash = models.CharField(max_length=64)
    hash = models.CharField(max_length=64)

    objects = EntryQuerySet.as_manager()

    class Meta:
        verbose_name_plural = "entries"
        constraints = [
            models.UniqueConstraint(name="chain_cannot_fork", fields=["stable", "sequence"]),
            models.UniqueConstraint(name="entry_is_stored_once", fields=["stable", "uid"]),
            models.CheckConstraint(
                name="only_first_entries_supersede_nothing",
                condition=Q(action=Action.ADD, supersedes=None) | (~Q(action=Action.ADD) & ~Q(supersedes=None)),
            ),
        ]
        indexes = [
            models.Index(name="entry_versions", fields=["stable", "record_id", "sequence"]),
            models.Index(name="entry_kind_and_time", fields=["stable", "kind", "start"]),
            models.Index(name="entry_enrolments", fields=["stable", "year"], condition=Q(kind=ENROLMENT)),
            models.Index(name="entry_inspectors", fields=["stable"], condition=Q(author_role=AuthorRole.INSPECTOR)),
            models.Index(name="entry_opened", fields=["kind", "start"], condition=OPENED),
            models.Index(name="entry_amended", fields=["stable", "kind"], condition=AMENDING),
        ]

    def __str__(self) -> str:
        return f"{self.sequence}: {self.action} {self.kind}"

    def get_absolute_url(self) -> str:
        return reverse("record", args=[self.stable_id, self.record_id])

    @property
    def is_enrolment(self) -> bool:
        return self.kind == ENROLMENT

    @property
    def enrolled_year(self) -> int:
        assert self.year is not None
        return self.year

    @property
    def is_withdrawn(self) -> bool:
        return self.action == Action.WITHDRAW

    @property
    def is_late(self) -> bool:
        return not self.is_enrolment and is_late(self.action, self.start, self.end, self.recorded_at)

    @cached_property
    def record(self) -> Record:
        end = Moment(self.end, self.end_date_only) if self.end else None
        start = Moment(self.start, self.start_date_only)
        return Record.from_details(self.kind, start, end, self.details, str(self.record_id))

    @cached_property
    def enrolment(self) -> Enrolment:
        return chain.enrolment_in(self.details)

    @property
    def latest_details(self) -> dict[str, Any]:
        """Return an enrolment's details with the floor and claim that its last change left."""
        terms = self.enrolment.states()[-1].as_dict()
        return {name: terms.get(name, value) for name, value in self.details.items() if name != "changes"}

    @property
    def measure(self) -> Definition:
        return definition_of(self.details["measure"])

    @property
    def committed_percent(self) -> Decimal | None:
        committed = self.details["committed_percent"]
        return None if committed is None else Decimal(committed)

    def canonical(self) -> dict[str, Any]:
        """Return what is hashed. Format 1 can never change: another field means another format."""
        return {
            "format": self.format,
            "stable": str(self.stable_id),
            "sequence": self.sequence,
            "previous": self.previous_hash,
            "id": str(self.uid),
            "record": str(self.record_id),
            "action": self.action,
            "supersedes": self.supersedes and str(self.supersedes),
            "reason": self.reason,
            "year": self.year,
            **self.content(),
            "content_key": self.content_key,
            "author": {"id": str(self.author_id), "role": self.author_role},
            "recorded_at": chain.utc(self.recorded_at),
            "device_time": self.device_time and chain.utc(self.device_time),
            "origin": self.origin,
        }

    def content(self) -> dict[str, Any]:
        """Return what the entry says happened."""
        return {
            "kind": self.kind,
            "start": chain.moment(self.start, self.start_offset, self.start_date_only),
            "end": self.end and chain.moment(self.end, self.end_offset, self.end_date_only),
            "details": self.details,
        }


class Reservation(models.Model):
    """While a large change is written in steps, a logbook ends at `length` for all readers, and takes no other.

    Triggers let the entries beyond it be deleted. They read this table, so it must not be rebuilt.
    """

    stable = models.OneToOneField(Stable, models.PROTECT, primary_key=True, related_name="+")
    length = models.PositiveIntegerField()
    holder = models.UUIDField()
    heard_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"{self.stable_id} from {self.length}"
