"""What loading a register would do. The preview shows this, and loading carries it out."""

from collections import defaultdict
from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass, field
from typing import Any
from uuid import UUID

from django.core.exceptions import ValidationError

from calculations.fields import REQUIRED
from calculations.messages import InvalidInput, Message, gettext_noop
from compliance.accounts.models import ALL_PROVINCES, User
from compliance.official_register.reading import ListedFarm, Place, Problem, Register, key_of
from compliance.permits.models import Permit
from compliance.permits.reading import read_permit
from compliance.permits.selectors import permits_by_farm
from compliance.permits.services import FarmsStables, says_the_same
from compliance.registry.models import Farm, Stable


@dataclass
class FarmUpdate:
    place: Place
    farm: Farm
    """It has the file's values, and is not saved."""
    is_new: bool
    changes: dict[str, tuple[Any, Any]]
    permits: list[Permit] = field(default_factory=list)
    stables: list[Stable] = field(default_factory=list)

    @property
    def action(self) -> str:
        return "created" if self.is_new else "updated" if self.changes or self.permits else "unchanged"


@dataclass
class RegisterPlan:
    updates: list[FarmUpdate]
    problems: list[Problem]
    unread_columns: list[str]

    def count(self, action: str) -> int:
        return sum(update.action == action for update in self.updates)


def plan_register(user: User, register: Register) -> RegisterPlan:
    """A farm is known again by both of its numbers. One with a problem in any of its rows is left out whole."""
    registered = Farm.objects.filter(is_registered=True)
    known, permits = (
        {key_of(vars(farm)): farm for farm in registered},
        permits_by_farm(registered.values_list("id", flat=True)),
    )
    stables: defaultdict[UUID, list[Stable]] = defaultdict(list)
    for stable in Stable.objects.filter(farm__is_registered=True):
        stables[stable.farm_id].append(stable)
    plan = RegisterPlan([], [], register.unread_columns)
    for listed in register.farms:
        old = known.get(key_of(listed.fields))
        farm = copy(old) if old else Farm(is_registered=True)
        vars(farm).update(listed.fields)
        problems = [*listed.problems, *(Problem(listed.place, one) for one in _farm_problems(user, farm, old))]
        pairs = {name: (getattr(old, name), getattr(farm, name)) for name in listed.fields} if old else {}
        update = FarmUpdate(
            listed.place, farm, not old, {name: pair for name, pair in pairs.items() if pair[0] != pair[1]}
        )
        problems += _add_permits(update, listed, user, stables[farm.id], permits[farm.id])
        plan.problems += problems
        plan.updates += [] if problems else [update]
    return plan


def _farm_problems(user: User, farm: Farm, old: Farm | None) -> Iterator[Message]:
    try:
        farm.clean_fields(exclude=["id", "merged_into"])
    except ValidationError as error:
        yield from (
            Message((name,), "%(text)s", {"text": " ".join(texts)}) for name, texts in error.message_dict.items()
        )
        return
    if not farm.province:
        yield Message(("province",), REQUIRED)
    elif user.is_inspector and user.area not in (ALL_PROVINCES, (old or farm).province):
        yield Message(("province",), gettext_noop("This farm is outside your area. An admin can load it."))
    if not any(key_of(vars(farm))):
        yield Message((), gettext_noop("A farm needs an enterprise number or a farm number."))


def _add_permits(
    update: FarmUpdate, listed: ListedFarm, user: User, stables: list[Stable], stored: list[Permit]
) -> Iterator[Problem]:
    """What an earlier file said is not entered again, or an old file would undo an inspector's correction."""
    from_the_register = [permit for permit in stored if permit.source == Permit.Source.REGISTER]
    find_stable = FarmsStables(update.farm, stables, reversed(from_the_register))
    for one in listed.permits.values():
        try:
            fields = read_permit({**one.cells, "stables": one.stables}, find_stable)
        except InvalidInput as error:
            for problem in error.problems:
                index = next((part for part in problem.path if isinstance(part, int)), 0)
                yield Problem(one.places[index], Message(problem.path[-1:], problem.template, problem.values))
            continue
        which = {name: fields[name] for name in ("reference", "first_year")}
        last = next((permit for permit in from_the_register if says_the_same(permit, which)), None)
        if not (last and says_the_same(last, fields)):
            update.permits.append(Permit(farm=update.farm, source=Permit.Source.REGISTER, author=user, **fields))
    update.stables = find_stable.new
