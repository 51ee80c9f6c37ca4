"""The form in which a measure words its codes, and the words that several measures share."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, fields
from typing import Any, NamedTuple, Self

from calculations.messages import gettext_noop
from calculations.wording.language import Language

Values = dict[str, Any]
Wording = Callable[[Values, Values, Language], str]
"""Makes a finding's sentence from what was required and what was found."""


@dataclass(frozen=True)
class Remark:
    """This finding costs no days."""

    label: str
    message: Wording


@dataclass(frozen=True)
class Loss(Remark):
    lost_to: str
    """This completes "9 days lost to"."""
    remedy: str


class StepText(NamedTuple):
    label: str
    sum: str


@dataclass(frozen=True, kw_only=True)
class Texts:
    findings: Mapping[str, Remark]
    steps: Mapping[str, StepText]
    readings: Mapping[str, str]
    declarations: Mapping[str, str]
    control_points: Mapping[str, str]

    @classmethod
    def joined(cls, parts: Iterable[Self]) -> Self:
        """Codes are stored without their measure, so two measures cannot word one code differently."""
        tables: dict[str, dict[str, Any]] = {field.name: {} for field in fields(cls)}
        for part in parts:
            for name, table in tables.items():
                for code, text in getattr(part, name).items():
                    if table.setdefault(code, text) != text:
                        raise ValueError(f"The code {code} is worded twice.")
        return cls(**tables)


def compared(key: str, template: str) -> Wording:
    return lambda required, found, language: language.say(
        template, required=language.number(required[key]), found=language.number(found[key])
    )


def happened(template: str) -> Wording:
    return lambda required, found, language: language.say(template, at=language.moment(found["at"]))


def always(template: str) -> Wording:
    return lambda required, found, language: language.say(template)


def _below_minimum(required: Values, found: Values, language: Language) -> str:
    if "hours" in required:
        return compared("hours", gettext_noop("%(found)s h count, needs %(required)s h."))(required, found, language)
    return compared("days", gettext_noop("Days that count: %(found)s, needs %(required)s."))(required, found, language)


REDUCTION = gettext_noop("Reduction earned")
BELOW_MINIMUM = Remark(gettext_noop("Below the minimum"), _below_minimum)
AT_PASTURE_CAUTIONS = {
    "heat_stress": gettext_noop("In hot weather, mind heat stress. No percentage is a reason to leave animals out."),
    "nitrate_leaching": gettext_noop("Many animals on little pasture raise the risk of nitrate leaching."),
}
