"""The JSON webhooks of ChirpStack v4 and The Things Stack, and what door contacts put in them."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from typing import Any

from calculations import limits
from calculations.fields import as_mapping
from calculations.messages import InvalidInput, gettext_noop, refusal

# The Dragino LDS02's, and the Milesight WS301's under its older and its newer decoder.
KNOWN_FIELDS = ("door_open_status", "door", "magnet_status")
STATES = dict.fromkeys(["1", "true", "open", "opened"], True) | dict.fromkeys(["0", "false", "close", "closed"], False)
# Both thresholds are ours.
LOW_VOLTS, LOW_PERCENT = Decimal("2.5"), 20
MOST_FIELDS, LONGEST_TEXT = 50, 100
HIGHEST_COUNTER = 2**32 - 1


@dataclass(frozen=True)
class Message:
    dev_eui: str
    at: datetime
    counter: int | None
    """A report of the battery by the network itself has none."""
    payload: dict[str, str] = field(default_factory=dict)
    battery_percent: object = None

    def is_open(self, chosen_field: str) -> bool | None:
        """A message without the field says nothing, and is never taken for closed."""
        known = {name.lower(): value for name, value in self.payload.items()}
        value = self.payload.get(chosen_field) if chosen_field else next(filter(None, map(known.get, KNOWN_FIELDS)), "")
        return state_in(value or "")

    @property
    def has_low_battery(self) -> bool | None:
        known = {name.lower(): value for name, value in self.payload.items()}
        volts, percent = (_number(value) for value in (known.get("bat_v"), known.get("battery", self.battery_percent)))
        if volts is not None:
            return volts < LOW_VOLTS
        return None if percent is None else percent < LOW_PERCENT


def state_in(value: str) -> bool | None:
    return STATES.get(value.lower())


def read_dev_eui(value: object) -> str:
    digits = re.sub("[ :-]", "", value).lower() if isinstance(value, str) else ""
    if not re.fullmatch("[0-9a-f]{16}", digits):
        raise refusal(gettext_noop("A DevEUI has 16 characters, of 0 to 9 and A to F."))
    return digits


def read_webhook(data: object, event: str | None) -> Message | None:
    """Return nothing for what is no real uplink: a join, a log line, a simulated message and the like."""
    body = as_mapping(data)
    if "end_device_ids" in body:
        return _from_the_things_stack(body)
    if event in ("up", "status") or (event is None and "deviceInfo" in body and "margin" not in body):
        return _from_chirpstack(body, event or "up")
    if event is None:
        raise refusal(gettext_noop("This is not a webhook of ChirpStack v4 or The Things Stack, in JSON."))
    return None


def _from_the_things_stack(body: Mapping[str, Any]) -> Message | None:
    if body.get("simulated") or "uplink_message" not in body:
        return None
    uplink = _part(body, "uplink_message")
    return Message(
        _dev_eui(_part(body, "end_device_ids"), "dev_eui"),
        _time(uplink if "received_at" in uplink else body, "received_at"),
        _counter(uplink, "f_cnt"),
        _flat(_part(uplink, "decoded_payload")),
        _part(uplink, "last_battery_percentage").get("value"),
    )


def _from_chirpstack(body: Mapping[str, Any], event: str) -> Message:
    dev_eui, at = _dev_eui(_part(body, "deviceInfo"), "devEui"), _time(body, "time")
    if event == "up":
        return Message(dev_eui, at, _counter(body, "fCnt"), _flat(_part(body, "object")))
    has_level = not (body.get("batteryLevelUnavailable") or body.get("externalPowerSource"))
    return Message(dev_eui, at, None, battery_percent=body.get("batteryLevel", 0) if has_level else None)


def _part(body: Mapping[str, Any], name: str) -> Mapping[str, Any]:
    return part if isinstance(part := body.get(name), Mapping) else {}


def _dev_eui(body: Mapping[str, Any], name: str) -> str:
    try:
        return read_dev_eui(body.get(name))
    except InvalidInput as error:
        raise InvalidInput(error.under(name)) from None


def _time(body: Mapping[str, Any], name: str) -> datetime:
    with suppress(ValueError):
        at = datetime.fromisoformat(str(body.get(name)))
        if at.tzinfo and limits.FIRST_YEAR < at.year < limits.LAST_YEAR:
            return at
    raise refusal(gettext_noop("This needs a time with its offset, such as 2026-06-15T08:00:00Z."), name)


def _counter(body: Mapping[str, Any], name: str) -> int:
    """Both networks may leave out a counter of 0."""
    counter = _number(body.get(name, 0))
    if counter is None or counter > HIGHEST_COUNTER:
        raise refusal(gettext_noop("This is no frame counter."), name)
    return int(counter)


def _flat(payload: Mapping[str, Any]) -> dict[str, str]:
    """ChirpStack writes every number with a fraction, so its 1.0 is made the 1 that the decoder meant."""
    plain = {
        name: value for name, value in payload.items() if not isinstance(value, Mapping | list) and value is not None
    }
    texts = ((name, str(value).removesuffix(".0")) for name, value in plain.items())
    fitting = [pair for pair in texts if all(part.isprintable() and len(part) <= LONGEST_TEXT for part in pair)]
    return dict(fitting[:MOST_FIELDS])


def _number(value: object) -> Decimal | None:
    return Decimal(text) if re.fullmatch(r"[0-9]{1,10}(\.[0-9]+)?", text := str(value)) else None
