from dataclasses import dataclass
from functools import cached_property
from typing import Any
from uuid import UUID

from django.db.models import Count, Exists, Max, Min, OuterRef, QuerySet
from django.utils import timezone

from compliance.accounts.models import User
from compliance.logbook.models import Entry, YearDecision
from compliance.registry import selectors as registry
from compliance.registry.models import Farm
from compliance.statements.changes import Change, changes_since, is_judged_otherwise
from compliance.statements.composing import compose
from compliance.statements.evidence.content import Content
from compliance.statements.judging import judged_again
from compliance.statements.models import FILES_PER_STATEMENT, DocumentFailure, Statement, StatementFile

CURRENT, OUTDATED, SUPERSEDED = "current", "outdated", "superseded"


@dataclass
class Status:
    """Where an issued statement stands now."""

    statement: Statement

    @cached_property
    def successor(self) -> Statement | None:
        later = versions(self.statement.farm_id, self.statement.year).filter(version__gt=self.statement.version)
        return later.first()

    @cached_property
    def changes(self) -> list[Change]:
        return [] if self.successor else changes_since(self.statement)

    @cached_property
    def code(self) -> str:
        if self.successor:
            return SUPERSEDED
        statement = self.statement
        is_outdated = self.changes or is_judged_otherwise(statement, judged_again(statement.farm, statement.content))
        return OUTDATED if is_outdated else CURRENT

    @cached_property
    def today(self) -> Content | None:
        """Return what a new version would say, if this one is outdated."""
        return compose(self.statement.farm, self.statement.year).content if self.code == OUTDATED else None

    @cached_property
    def decisions(self) -> list[YearDecision]:
        """Return how this version was accepted, and what became of that."""
        of_the_farm = YearDecision.objects.filter(farm=self.statement.farm_id)
        return list(of_the_farm.filter(statement_id=self.statement.id).select_related("author"))

    @property
    def closes_its_year(self) -> bool:
        return bool(self.decisions) and self.decisions[-1].kind != YearDecision.Kind.REOPENED

    @property
    def is_asked_to_reopen(self) -> bool:
        return bool(self.decisions) and self.decisions[-1].kind == YearDecision.Kind.REQUESTED

    @cached_property
    def signers(self) -> dict[str, str]:
        """Return the files that are made, each with the fingerprint of its signer."""
        return dict(self.statement.files.values_list("name", "signer"))

    @property
    def signer(self) -> str | None:
        return self.signers.get(StatementFile.BUNDLE)

    @cached_property
    def document_failure(self) -> DocumentFailure | None:
        return DocumentFailure.objects.filter(statement=self.statement).first()


def statements(user: User) -> QuerySet[Statement]:
    return Statement.objects.filter(farm__in=registry.farms(user)).select_related("farm").defer("content")


def get_statement(user: User, statement_id: UUID) -> Statement:
    return registry.opened(user, statements(user), statement_id)


def find_by_check_code(code: str) -> Statement | None:
    """Anyone who holds the code may ask. Until it is signed, a statement is not vouched for."""
    return Statement.objects.filter(check_code=code, files__name=StatementFile.BUNDLE).first()


def versions(farm_id: UUID, year: int) -> QuerySet[Statement]:
    return Statement.objects.filter(farm=farm_id, year=year).defer("content").order_by("-version")


def newest(found: QuerySet[Statement]) -> QuerySet[Statement]:
    later = Statement.objects.filter(farm=OuterRef("farm"), year=OuterRef("year"), version__gt=OuterRef("version"))
    return found.filter(~Exists(later))


def outdated_statements() -> QuerySet[Statement]:
    """This goes by the copies of their statuses, which can be a sweep behind."""
    return newest(Statement.objects.filter(status_copy__is_outdated=True))


def file_content(statement: Statement, name: str) -> bytes | None:
    content = statement.files.filter(name=name).values_list("content", flat=True).first()
    return None if content is None else bytes(content)


def unfinished() -> QuerySet[Statement]:
    return Statement.objects.alias(made=Count("files")).filter(made__lt=FILES_PER_STATEMENT)


def last_year() -> int:
    return timezone.localdate().year - 1


def without_a_statement(farms: QuerySet[Farm], year: int) -> QuerySet[Farm]:
    """Return the farms that were enrolled for the year, and have issued nothing for it."""
    enrolled = Entry.objects.current_enrolments().filter(stable__farm=OuterRef("id"), year=year)
    return farms.filter(Exists(enrolled), ~Exists(Statement.objects.filter(farm=OuterRef("id"), year=year)))


def key_uses() -> QuerySet[StatementFile, Any]:
    return StatementFile.objects.values("signer").annotate(first=Min("made_at"), last=Max("made_at")).order_by("-last")
