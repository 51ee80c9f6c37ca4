"""A case, and the steps that can follow each other in it."""

from collections.abc import Collection, Mapping, Sequence
from functools import partial
from typing import Any
from uuid import UUID, uuid4

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.db.models import F
from django.utils import timezone

from calculations.messages import Message, gettext_noop, refusal
from compliance.accounts.access import require_inspector
from compliance.accounts.models import User
from compliance.assessments.selectors import standing
from compliance.inspections import uploads
from compliance.inspections.letters import worded_letter
from compliance.inspections.models import Case, Notice, Paper, RequiredAction, Service, Step, Visit
from compliance.inspections.models.cases import AS_A_LETTER, CLOSING, THE_FARMS, StepKind
from compliance.inspections.tasks import sign_paper
from compliance.inspections.telling import tell_the_other_side
from compliance.logbook.models import AuthorRole
from compliance.registry.access import require_member, role_at
from compliance.registry.models import Stable
from compliance.web.errors import Conflict
from compliance.web.jobs import queue
from compliance.web.once import create_once

MAX_ACTIONS = 20
AFTER_CLOSURE = (StepKind.OBJECTION, StepKind.REOPENED)


@transaction.atomic
def open_case(
    *,
    user: User,
    text: str,
    visit: Visit | None = None,
    stable: Stable | None = None,
    year: int | None = None,
    **fields: Any,
) -> tuple[Case, bool]:
    """Open a case from a stable's shortfall in a year, or from a visit that has started, by default about its year."""
    require_inspector(user)
    if visit and not stable:
        if visit.started_at is None:
            raise refusal(
                gettext_noop("The farm sees a case, so it can only start from a visit that has started."), "visit"
            )
        farm, year, started_from = visit.farm, year or visit.date.year, None
    elif stable and year and not visit:
        if not ((found := standing(stable, year)) and found.shortfall):
            raise refusal(gettext_noop("This stable has no shortfall in that year."), "year")
        farm, assessment = stable.farm, found.assessment
        assert assessment is not None
        started_from = {
            "committed": str(found.target),
            "earned": str(assessment.reduction_percent),
        }
    else:
        raise refusal(gettext_noop("A case starts from a visit, or from a stable and a year."))
    new = Case(farm=farm, visit=visit, stable=stable, year=year, shortfall=started_from, **fields)
    alike = farm.cases.filter(visit=visit, stable=stable, year=year, subject=new.subject).exclude(state__in=CLOSING)
    if repeated := alike.filter(steps__number=1, steps__text=text).first():
        return repeated, False
    case, created = create_once(new, ["visit", "stable", "year", *fields], farm.cases.all())
    if created:
        case.number = _next_number()
        case.save(update_fields=["number"])
        opening = {"kind": StepKind.OPENED, "text": text, "author": user, "role": AuthorRole.INSPECTOR}
        tell_the_other_side(case.steps.create(number=1, **opening))
    return case, created


def note_reading(*, user: User, case: Case) -> None:
    unread = Notice.objects.filter(step__case=case, read_at=None)
    if role_at(user, case.farm) and unread.exists():
        unread.update(read_at=timezone.now(), read_by=user)


def next_steps(case: Case, *, for_inspector: bool) -> list[StepKind]:
    own = (kind for kind in StepKind if (kind not in THE_FARMS) == for_inspector)
    return [kind for kind in own if obstacle_to(case, kind) is None]


def obstacle_to(case: Case, kind: str) -> Message | None:
    taken = {step.kind for step in case.steps.all()}
    is_warned = StepKind.WARNING in taken
    has_asked = is_warned or StepKind.ADVICE in taken
    may_follow_closure = kind in AFTER_CLOSURE or (kind == StepKind.REPLY and case.is_objected_to)
    obstacles = [
        (case.is_closed and not may_follow_closure, gettext_noop("This case is closed.")),
        (not case.is_closed and kind in AFTER_CLOSURE, gettext_noop("This case is open already.")),
        (kind == StepKind.OPENED, gettext_noop("This case is open already.")),
        (kind == StepKind.ADVICE and is_warned, gettext_noop("Advice cannot follow a formal warning.")),
        (
            kind in (StepKind.RECHECK, StepKind.RESOLVED) and not has_asked,
            gettext_noop("Give advice or a formal warning first."),
        ),
        (kind == StepKind.REFERRED and not is_warned, gettext_noop("Give a formal warning first.")),
        (
            kind == StepKind.RESOLVED and not all(action.ended_in_id for action in case.actions.all()),
            gettext_noop("A recheck must first find every action done."),
        ),
    ]
    return next((Message(("kind",), template) for applies, template in obstacles if applies), None)


def role_for(user: User, case: Case, kind: str) -> AuthorRole:
    if kind in THE_FARMS:
        return AuthorRole(require_member(user, case.farm).value)
    require_inspector(user)
    return AuthorRole.INSPECTOR


def take_step(
    *,
    user: User,
    case: Case,
    kind: str,
    text: str,
    id: UUID | None = None,
    actions: Sequence[Mapping[str, Any]] = (),
    done: Collection[UUID] = (),
    attachments: Sequence[UploadedFile] = (),
) -> tuple[Step, bool]:
    """A warning takes `actions`, which replace those still open. A recheck takes the ids of those found `done`."""
    role = role_for(user, case, kind)
    files = uploads.checked(attachments, "attachments", pdf_too=True)
    with transaction.atomic():
        case = Case.objects.select_for_update(no_key=True).get(id=case.id)
        if id and (repeated := case.steps.filter(id=id, kind=kind, text=text).first()):
            return repeated, False
        if obstacle := obstacle_to(case, kind):
            raise Conflict([obstacle])
        _check_actions(case, kind, actions, done)
        new = Step(
            id=id or uuid4(), case=case, number=case.steps.count() + 1, kind=kind, text=text, author=user, role=role
        )
        step, _ = create_once(new, ["kind", "text"], case.steps.all())
        still_open = case.actions.filter(ended_in=None)
        (still_open if kind in (StepKind.WARNING, *CLOSING) else still_open.filter(id__in=done)).update(ended_in=step)
        if kind == StepKind.REOPENED:
            case.actions.filter(ended_in=case.steps.filter(kind__in=CLOSING).last()).update(ended_in=None)
        for asked in actions:
            action = RequiredAction(case=case, asked_in=step, **asked)
            action.full_clean()
            action.save()
        for file in files:
            file.farm_id, file.step = case.farm_id, step
            file.save()
        case.state = case.state if kind in (StepKind.REPLY, StepKind.OBJECTION) else kind
        case.is_objected_to = kind == StepKind.OBJECTION
        case.save()
        if kind in (*AS_A_LETTER, StepKind.REFERRED):
            Paper.objects.create(step=step, document=worded_letter(step) if kind in AS_A_LETTER else None)
            transaction.on_commit(partial(queue, sign_paper, step.id), robust=True)
        note_reading(user=user, case=case)
        tell_the_other_side(step)
    return step, True


def _next_number() -> str:
    """The serial number runs on over the years, so that none is ever given twice."""
    Service.objects.filter(id=Service.get().id).update(cases_numbered=F("cases_numbered") + 1)
    return f"{timezone.localdate().year}-{Service.get().cases_numbered:04}"


def _check_actions(case: Case, kind: str, actions: Sequence[Mapping[str, Any]], done: Collection[UUID]) -> None:
    if kind == StepKind.WARNING and not actions:
        raise refusal(gettext_noop("A formal warning asks for at least one action, with a deadline."), "actions")
    if kind != StepKind.WARNING and actions:
        raise refusal(gettext_noop("Only a formal warning asks for actions."), "actions")
    if any(action["deadline"] < timezone.localdate() for action in actions):
        raise refusal(gettext_noop("A deadline cannot be in the past."), "actions")
    still_open = case.actions.filter(ended_in=None).values_list("id", flat=True) if kind == StepKind.RECHECK else ()
    if not set(done) <= set(still_open):
        raise refusal(
            gettext_noop("Only a recheck finds actions done, and only those of this case that are open."), "done"
        )
