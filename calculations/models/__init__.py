"""Where emission factors come from. These explain and establish factors, and never alter an earned reduction."""

from collections.abc import Callable
from dataclasses import fields, is_dataclass
from datetime import date
from typing import Any

from calculations.fields import as_mapping, read_fields
from calculations.messages import Message
from calculations.models.campaign import CampaignEstimate, campaign
from calculations.models.day_curve import day_curve
from calculations.models.parameters import constants, read_inputs
from calculations.models.protocol import REASONS
from calculations.models.puddle import puddle
from calculations.models.tan import tan
from calculations.models.veal import veal
from calculations.wording.estimates import CAVEATS
from calculations.wording.language import ENGLISH, Language

__all__ = ["MODELS", "as_json", "campaign", "day_curve", "estimate", "puddle", "tan", "veal"]

DECIMALS = 6


def _unread(value: object) -> Any:
    return value


def _campaign(data: object) -> CampaignEstimate:
    """A single day may stand by itself."""
    if "days" not in as_mapping(data):
        return campaign([as_mapping(data)])
    return campaign(**read_fields(data, required={"days": _unread}, optional={"stables": _unread}))


def _flat(model: str, function: Callable[..., Any]) -> Callable[[object], Any]:
    def run(data: object) -> Any:
        read_inputs(model, data)  # Names an unknown or missing field, for which Python would raise its own error.
        return function(**as_mapping(data))

    return run


MODELS: dict[str, Callable[[object], Any]] = {
    "tan": lambda data: tan(**read_fields(data, required={"groups": _unread}, optional={})),
    "veal": _flat("veal", veal),
    "day-curve": _flat("day-curve", day_curve),
    "puddle": _flat("puddle", puddle),
    "campaign": _campaign,
}


def estimate(model: str, data: object, language: Language = ENGLISH) -> dict[str, Any]:
    """Run a model by its name, from and to plain data."""
    return {
        "model": model,
        **as_json(MODELS[model](data), language),
        "caveats": [language.say(text) for text in CAVEATS[model]],
    }


def as_json(value: Any, language: Language = ENGLISH) -> Any:
    if isinstance(value, Message):
        return str(Message(value.path, language.gettext(value.template), value.values))
    if is_dataclass(value):
        plain = {field.name: as_json(getattr(value, field.name), language) for field in fields(value)}
        if "reasons" in plain:
            plain["explanations"] = [language.say(REASONS[code], **constants("campaign")) for code in plain["reasons"]]
        return plain
    if isinstance(value, list):
        return [as_json(item, language) for item in value]
    return (
        round(value, DECIMALS) if isinstance(value, float) else value.isoformat() if isinstance(value, date) else value
    )
