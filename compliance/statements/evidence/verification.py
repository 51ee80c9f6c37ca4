"""Checking a bundle from its signature down to its figures."""

import json
import tomllib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date, datetime
from itertools import zip_longest
from typing import IO, Any
from zoneinfo import ZoneInfo

from calculations import InvalidInput, assessment, rulesets
from calculations.exact import fixed
from compliance.statements.evidence import layout
from compliance.statements.evidence.archive import Archive
from compliance.statements.evidence.balance import animals_in
from compliance.statements.evidence.content import Content, StablePart, commitment_met, revisions_in, totals_of
from compliance.statements.evidence.errors import DoesNotHold, Unreadable
from compliance.statements.evidence.logbook import Logbook, checked_entries
from compliance.statements.evidence.mentions import retractions_in, rulings_in
from compliance.statements.evidence.seal import Seal, check_pdf, check_seal, is_a_referral, require_signer
from compliance.statements.evidence.stamps import Stamps, Witnessed
from compliance.statements.evidence.verdict import judge_site

FIRST_CALCULATION_VERSION = 1
HEADLINE = ("reduction_percent", "baseline_kg", "avoided_kg", "emitted_kg")


@dataclass(frozen=True)
class Bundle:
    """A bundle that is as its signer left it."""

    archive: Archive
    seal: Seal
    content: Content

    def lines(self, part: StablePart) -> Iterator[bytes]:
        return self.archive.lines(layout.entries_of(part["id"]))


@dataclass(frozen=True)
class Verified:
    bundle: Bundle
    corrections: list[str]
    """Figures of an earlier calculation version that this release gives otherwise. With any, it does not hold."""
    witnessed: dict[str, Witnessed] = field(default_factory=dict)
    """By stable, what its timestamps bear out."""


@dataclass(frozen=True)
class Growth:
    stable: str
    added: int


def verify(file: IO[bytes], *, signers: frozenset[str] = frozenset(), authorities: Sequence[bytes] = ()) -> Verified:
    """Raises `DoesNotHold` or `Unreadable`, with the cause. With `signers`, only those fingerprints will do.

    `authorities` are the certificates, as PEM or DER, of those whose timestamps are trusted.
    """
    with reading():
        archive = Archive(file)
        seal = check_seal(archive)
        require_signer(seal, signers)
        bundle = Bundle(archive, seal, _content(archive))
        stamps = Stamps(archive, authorities)
        differences = list(_differences(bundle, stamps))
        stated, ours = seal.calculation_version, assessment.CALCULATION_VERSION
        if differences and stated > ours:
            raise Unreadable(f"Its figures are of calculation version {stated}, which needs a later release.")
        if stated < FIRST_CALCULATION_VERSION:
            raise DoesNotHold(f"It names calculation version {stated}, which never existed.")
        if differences and stated == ours:
            raise DoesNotHold("\n".join(["A figure does not follow from the logbook.", *differences]))
        check_pdf(archive.read(layout.PDF), seal)
        return Verified(bundle, differences, stamps.witnessed)


def verify_referral(file: IO[bytes], *, signers: frozenset[str] = frozenset()) -> Seal | None:
    """Check the seal of a referred case, or return nothing if this is not one."""
    with reading():
        archive = Archive(file)
        seal = check_seal(archive, layout.REFERRAL) if is_a_referral(archive) else None
    if seal:
        require_signer(seal, signers)
    return seal


def growth(earlier: Bundle, later: Bundle) -> list[Growth]:
    """Return what each logbook has gained. Raises `DoesNotHold` if one was rewritten, cut short or left out."""
    if earlier.content["farm"]["id"] != later.content["farm"]["id"]:
        raise Unreadable("The earlier bundle is about another farm.")
    parts = {part["id"]: part for part in later.content["stables"]}
    found = []
    for old in earlier.content["stables"]:
        if (new := parts.get(old["id"])) is None:
            raise DoesNotHold(f"The logbook of “{old['name']}” is in the earlier bundle, and was left out of this one.")
        pairs = zip_longest(checked_entries(old, earlier.lines(old)), checked_entries(new, later.lines(new)))
        for sequence, (before, after) in zip(range(1, old["length"] + 1), pairs, strict=False):
            if after is None:
                raise DoesNotHold(
                    f"The logbook of “{old['name']}” was cut short from {old['length']} entries to {new['length']}, "
                    "unless the two bundles were given the wrong way round."
                )
            if before[1] != after[1]:
                raise DoesNotHold(f"The logbook of “{old['name']}” was rewritten from entry {sequence} on.")
        found.append(Growth(new["name"], new["length"] - old["length"]))
    return found


@contextmanager
def reading() -> Iterator[None]:
    """A signature says nothing of the shape of what was signed."""
    try:
        yield
    except InvalidInput as error:
        raise DoesNotHold(f"It holds a record or enrolment that Stalboek refuses: {error}") from None
    except (ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError) as error:
        raise DoesNotHold(f"Its contents do not follow the format ({type(error).__name__}: {error!s:.80}).") from None


def _content(archive: Archive) -> Content:
    content: Content = json.loads(archive.read(layout.STATEMENT))
    for part in content["stables"]:
        names = (layout.part_of(part["id"], name) for name in layout.OWN_MEMBER)
        part["enrolment"], part["result"] = (
            json.loads(archive.read(name)) if name in archive.members else None for name in names
        )
    if len({part["id"] for part in content["stables"]}) < len(content["stables"]):
        raise DoesNotHold("The statement counts a stable twice.")
    issuance = content["issuance"]
    if not (issuance and issuance["id"] and issuance["version"] and content["farm"]["id"] and content["farm"]["name"]):
        raise DoesNotHold("The statement was never issued.")
    return content


def _differences(bundle: Bundle, stamps: Stamps) -> Iterator[str]:
    """Find where this release's calculation gives another result. What needs no calculation must simply agree."""
    content = bundle.content
    has_judgement = bundle.seal.format > 1 or "judgement" in content
    for part in content["stables"]:
        logbook, name = Logbook(part, bundle.lines(part)), f"“{part['name']}”"
        clock = stamps.check(part, logbook.hashes)
        enrolment, stated = logbook.enrolments.get(content["year"]), part["result"]
        if part["enrolment"] != enrolment or (stated is None) != (enrolment is None):
            raise DoesNotHold(f"The enrolment of {name} is not the one in its logbook.")
        _require_same(name, part, {"revisions": revisions_in(logbook.enrolment_entries, content["year"])})
        if has_judgement:
            _require_same(name, part, _what_page_one_names(part, logbook, content["year"]))
        if enrolment is None or stated is None:
            _require_same(name, part, {"commitment_met": None, "records": []})
            continue
        _check_rule_set(bundle.archive, enrolment["rules"], stated["rules_version"])
        _require_same(name, stated, {"calculation_version": bundle.seal.calculation_version})
        case = logbook.case(
            content["year"],
            rules_version=stated["rules_version"],
            retired_on=date.fromisoformat(part["retired_on"]) if part["retired_on"] else None,
            now=datetime.fromisoformat(content["as_of"]),
        )
        recomputed: dict[str, Any] = dict(assessment.judge(case))
        timely = logbook.timeliness(case, recomputed["reduction_percent"]) if "timely_percent" in stated else None
        tallies = logbook.tallies(case, timely)
        _require_same(name, part, {"commitment_met": commitment_met(enrolment, stated), "records": tallies})
        recomputed |= timely.as_result() if timely else {}
        if timely and clock:
            borne_out = logbook.timeliness(case, recomputed["timely_percent"], clock).percent
            stamps.witnessed[part["id"]].percent = fixed(borne_out, 1)
        # Only what the bundle states, as a later release may add to a result.
        compared = [key for key in {**dict.fromkeys(HEADLINE), **stated} if key != "calculation_version"]
        yield from _differing(name, stated, {key: recomputed.get(key) for key in compared})
    _require_same("The farm", content["totals"], totals_of(content["stables"], content["year"]))
    if has_judgement:
        _check_judgement(bundle)


def _what_page_one_names(part: StablePart, logbook: Logbook, year: int) -> dict[str, Any]:
    entries = logbook.notable_entries
    named: dict[str, Any] = {"rulings": rulings_in(entries, year), "retractions": retractions_in(entries, year)}
    if enrolment := part["enrolment"]:
        zone = ZoneInfo(enrolment["timezone"])
        named["animals"] = animals_in(logbook.windows(zone), year, zone, part["animals"]["declared"])
    return named


def _check_judgement(bundle: Bundle) -> None:
    content = bundle.content
    stated = content["judgement"]
    permit, year = stated["permit"], content["year"]
    recomputed = judge_site(
        year, content["stables"], permit=permit, later_stables=stated["later_stables"], oversight=stated["oversight"]
    )
    _require_same("The farm", stated, recomputed)
    if permit and not permit["first_year"] <= year <= (permit["last_year"] or year):
        raise DoesNotHold(f"Its permit is not for {year}.")
    if (permit and permit["decision_sha256"]) != bundle.seal.files.get(layout.PERMIT):
        raise DoesNotHold(f"The member {layout.PERMIT} is not the decision that the statement names.")


def _check_rule_set(archive: Archive, rules_id: str, version: int) -> None:
    if version not in rulesets.versions().get(rules_id, ()):
        raise Unreadable(f"It uses version {version} of the rule set {rules_id}, which this release does not know.")
    name = layout.rule_set(rules_id, version)
    if tomllib.loads(archive.read(name).decode()) != tomllib.loads(rulesets.source(rules_id, version)):
        raise DoesNotHold(f"The member {name} is not the rule set that was released under that name.")


def _require_same(subject: str, stated: Mapping[str, Any], recomputed: Mapping[str, Any]) -> None:
    if differences := list(_differing(subject, stated, recomputed)):
        raise DoesNotHold("\n".join(["A figure does not follow from the rest of the bundle.", *differences]))


def _differing(subject: str, stated: Mapping[str, Any], recomputed: Mapping[str, Any]) -> Iterator[str]:
    for key, value in recomputed.items():
        if stated[key] != value and isinstance(value, list | dict):
            yield f"{subject}: the {key} differ."
        elif stated[key] != value:
            yield f"{subject}: {key} is stated as {stated[key]}, and recomputed as {value}."
