"""An emission factor from nitrogen excretion, in proportion to a dairy cow's."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import NotRequired, TypedDict

from calculations.fields import list_of, read_fields
from calculations.messages import Message, gettext_noop, refusal
from calculations.models.parameters import DATA, constants, read_inputs

MAX_GROUPS = 100


class Group(TypedDict):
    nitrogen_kg: float
    tan_percent: float
    weight: NotRequired[float]


@dataclass(frozen=True)
class TanEstimate:
    emission_factor: float
    group_factors: list[float]
    warnings: list[Message]


def tan(groups: Sequence[Group]) -> TanEstimate:
    read_groups = list_of(partial(read_inputs, "tan"), longest=MAX_GROUPS)
    read = read_fields({"groups": groups}, required={"groups": read_groups}, optional={})["groups"]
    dairy, weights = constants("tan"), [group["weight"] for group, _ in read]
    if not sum(weights):
        raise refusal(gettext_noop("Give at least one group with a weight above 0."), "groups")
    excreted = (group["nitrogen_kg"] * group["tan_percent"] / 100 for group, _ in read)
    factors = [kilograms / dairy["dairy_tan"] * dairy["dairy_factor"] for kilograms in excreted]
    return TanEstimate(
        sum(factor * weight for factor, weight in zip(factors, weights, strict=True)) / sum(weights),
        factors,
        [warning.under("groups", index) for index, (_, warnings) in enumerate(read) for warning in warnings],
    )


def groups_of(category: str) -> list[Group]:
    """Return the groups of animals from which the advice derives a category's factor, if it does."""
    pairs = DATA["tan"]["categories"].get(category, {}).get("groups", [])
    return [Group(nitrogen_kg=nitrogen, tan_percent=percent) for nitrogen, percent in pairs]
