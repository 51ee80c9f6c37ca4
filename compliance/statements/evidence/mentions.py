"""The entries that page one names: an inspector's rulings, and what the farm took back of its own bad news."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import datetime, timedelta

from calculations.records import SHAPES
from calculations.timeliness.records import speaks_against_the_farm
from calculations.vocabulary import Kind
from compliance.logbook.chain import Canonical
from compliance.statements.evidence.content import Mention

CAN_BE_UNFAVOURABLE = (Kind.SOILING, Kind.ANIMALS_INSIDE, Kind.LITTER_DISTURBED, Kind.VENTILATION, Kind.GRAZING)


def rulings_in(entries: Iterable[Canonical], year: int) -> list[Mention]:
    """Each record is named by the last entry that an inspector made in it, unless that takes back their own."""
    found = []
    for versions in _by_record(entry for entry in entries if _is_an_inspectors(entry)):
        is_taken_back = versions[0]["action"] == "add" and versions[-1]["action"] == "withdraw"
        if not is_taken_back and any(_is_about(year, version) for version in versions):
            found.append(_mention(versions[-1], versions[-1]))
    return sorted(found, key=lambda mention: mention["sequence"])


def retractions_in(entries: Iterable[Canonical], year: int) -> list[Mention]:
    """The entries must have every version of each record that the farm corrected or withdrew."""
    found = []
    for versions in _by_record(entry for entry in entries if entry["kind"] in CAN_BE_UNFAVOURABLE):
        bad_news = next((one for one in versions if is_unfavourable(one) and _is_about(year, one)), None)
        if bad_news and not any(map(_is_an_inspectors, versions)) and not _still_says(versions[-1], bad_news):
            found.append(_mention(versions[-1], bad_news))
    return sorted(found, key=lambda mention: mention["sequence"])


def is_unfavourable(entry: Canonical) -> bool:
    return speaks_against_the_farm(entry["kind"], entry["details"])


def _still_says(last: Canonical, earlier: Canonical) -> bool:
    has_same_times = last["start"] == earlier["start"] and earlier["end"] in (None, last["end"])
    return last["action"] != "withdraw" and is_unfavourable(last) and has_same_times


def _by_record(entries: Iterable[Canonical]) -> list[list[Canonical]]:
    versions = defaultdict(list)
    for entry in sorted(entries, key=lambda entry: entry["sequence"]):
        versions[entry["record"]].append(entry)
    return list(versions.values())


def _is_an_inspectors(entry: Canonical) -> bool:
    return bool(entry["author"]["role"] == "inspector")


def _is_about(year: int, entry: Canonical) -> bool:
    is_open = entry["end"] is None and SHAPES[Kind(entry["kind"])].can_be_open
    last = entry["recorded_at"] if is_open else _day(entry["end"] or entry["start"])
    return int(_day(entry["start"])[:4]) <= year <= int(last[:4])


def _mention(deciding: Canonical, about: Canonical) -> Mention:
    return Mention(
        sequence=deciding["sequence"],
        kind=deciding["kind"],
        action=deciding["action"],
        first_day=_day(about["start"]),
        last_day=about["end"] and _day(about["end"]),
        recorded_at=deciding["recorded_at"],
        reason=deciding["reason"] or deciding["details"].get("note", ""),
    )


def _day(moment: Canonical) -> str:
    return (datetime.fromisoformat(moment["utc"]) + timedelta(seconds=moment["offset"])).date().isoformat()
