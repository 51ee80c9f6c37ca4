"""The models' cited constants, and the one check of their inputs."""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from importlib.resources import files
from typing import Any

from calculations import limits
from calculations.fields import Reader, as_decimal, read_fields
from calculations.messages import Message, gettext_noop, quoted, refusal
from calculations.rulesets.schema import Source

DATA = tomllib.loads(files(__package__).joinpath("parameters.toml").read_text(encoding="utf-8"))
GROUPED = re.compile("[1-9][0-9]{0,2}[.,][0-9]{3}")
"""Thousands to one reader, and decimals to another."""
OUT_OF_RANGE = gettext_noop("The model was derived for %(lowest)s to %(highest)s, not for %(value)s.")
OTHER_VALUE = gettext_noop("The model was derived for %(lowest)s, not for %(value)s.")


@dataclass(frozen=True)
class Input:
    unit: str
    possible: list[float]
    derived_for: list[float] | None = None
    default: float | None = None
    optional: bool = False

    @property
    def is_required(self) -> bool:
        return self.default is None and not self.optional

    def read(self, value: object) -> float:
        amount, (lowest, highest) = as_decimal(value), self.possible
        if not Decimal(str(lowest)) <= amount <= Decimal(str(highest)):
            template = gettext_noop("Must be from %(lowest)s to %(highest)s, not %(value)s.")
            raise refusal(template, lowest=lowest, highest=highest, value=quoted(amount))
        if isinstance(value, str) and GROUPED.fullmatch(value.strip()) and amount * 1000 <= highest:
            template = gettext_noop("%(value)s can mean two things. Write thousands without a mark, or fewer decimals.")
            raise refusal(template, value=quoted(value))
        # Anything smaller would overflow, or become zero, in a model's divisions.
        return round(float(amount), limits.MAX_DECIMALS)


@cache
def constants(model: str) -> dict[str, float]:
    return {name: constant["value"] for name, constant in DATA[model]["constants"].items()}


def source_of(model: str, name: str) -> Source:
    constant = DATA[model]["constants"][name]
    return Source(DATA["documents"][constant["document"]], constant["where"])


@cache
def inputs(model: str) -> dict[str, Input]:
    return {name: Input(**fields) for name, fields in DATA[model]["inputs"].items()}


def read_inputs(
    model: str, data: object, *, required: Mapping[str, Reader[Any]] = {}, optional: Mapping[str, Reader[Any]] = {}
) -> tuple[dict[str, Any], list[Message]]:
    """Return the values with their defaults, and the warnings.

    Other fields than numbers come with their own readers.
    """
    known = inputs(model)
    values = read_fields(
        data,
        required={**{name: one.read for name, one in known.items() if one.is_required}, **required},
        optional={**{name: one.read for name, one in known.items() if not one.is_required}, **optional},
    )
    defaults = {name: one.default for name, one in known.items() if one.default is not None}
    ranges = ((name, one.derived_for) for name, one in known.items() if one.derived_for and name in values)
    return defaults | values, [warning for name, span in ranges if (warning := outside(name, values[name], span))]


def outside(name: str, value: float, span: list[float]) -> Message | None:
    lowest, highest = span
    if lowest <= value <= highest:
        return None
    template = OUT_OF_RANGE if lowest < highest else OTHER_VALUE
    return Message((name,), template, {"lowest": f"{lowest:g}", "highest": f"{highest:g}", "value": f"{value:g}"})
