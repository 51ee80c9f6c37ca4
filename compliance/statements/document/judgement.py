"""The verdict and why, in words, for page one and for the farm's page."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations import rulesets
from calculations.exact import plain
from calculations.vocabulary import Category
from compliance.documents import Block, Bullets, Cell, Column, Heading, Paragraph, Table, Tone
from compliance.logbook.checklist import Point
from compliance.logbook.wording import ENROLMENT_LABELS, enrolment_value
from compliance.permits.models import PermitStatus
from compliance.permits.terms import PermitTerms
from compliance.statements.evidence.content import Balance, Ground, Judgement, StableYear
from compliance.statements.evidence.verdict import SiteVerdict
from compliance.web.language import LANGUAGE

FACTORS_IN_FORCE = "be-pas-2018"
NOTABLY_FEWER = Decimal("0.9")
"""A declared average under this share of the logged herd is pointed out. The share is our own choice."""

VERDICTS: Mapping[str, tuple[Any, Tone]] = {
    SiteVerdict.DISPUTED: (_("Disputed"), "error"),
    SiteVerdict.NO_PERMIT: (_("No confirmed permit"), "warning"),
    SiteVerdict.DIFFERS: (_("Differs from the permit"), "error"),
    SiteVerdict.FALLS_SHORT: (_("Falls short of the permit"), "error"),
    SiteVerdict.MEETS: (_("Meets the permit"), "success"),
}
GROUNDS = {
    "open_case": _("A case is open: %(found)s"),
    "referred_case": _("A case was referred onward: %(found)s"),
    "not_entered": _("No permit was entered for this year. The commitments are the farm’s own."),
    "not_confirmed": _("No inspector has confirmed the permit. The commitments are the farm’s own."),
    "missing": _("The permit has this stable, and it is not enrolled."),
    "extra": _("The permit does not have this stable."),
    "percent": _("%(found)s%% is earned, and the permit requires %(wanted)s%%."),
    "timely_percent": _("%(found)s%% was logged in time, and the permit requires %(wanted)s%%."),
    "ceiling": _("The site emits %(found)s kg, and its ceiling is %(wanted)s kg."),
}


def verdict_label(verdict: str) -> str:
    return str(VERDICTS[verdict][0])


def verdict_blocks(judgement: Judgement, stables: Sequence[StableYear], *, is_running: bool) -> Iterator[Block]:
    label, tone = VERDICTS[judgement["verdict"]]
    if is_running and judgement["verdict"] == SiteVerdict.FALLS_SHORT:
        label, tone = _("Does not meet the permit yet"), "warning"
    yield Paragraph(str(label), tone)
    names = {one["id"]: one["name"] for one in stables}
    if grounds := [_ground(ground, names) for ground in judgement["grounds"]]:
        yield Bullets(grounds)


def permit_in_words(permit: PermitTerms) -> str:
    years = f"{permit['first_year']}–{permit['last_year'] or '…'}"
    return f"{permit['reference']} · {years} · {PermitStatus(permit['status']).label.lower()}"


def balance_blocks(balance: Balance, permit: PermitTerms, stables: Sequence[StableYear]) -> Iterator[Block]:
    by_id, excess = {one["id"]: one for one in stables}, Decimal(balance["excess_kg"])
    rows = [
        [
            Cell(by_id[one["stable"]]["name"], _how_counted(permit, by_id[one["stable"]], one["counted"])),
            _kg(one["emitted_kg"]),
        ]
        for one in balance["shares"]
    ]
    if Decimal(balance["other_kg"]):
        rows.append([Cell(gettext("Other species")), _kg(balance["other_kg"])])
    rows.append([Cell(gettext("The site")), _kg(balance["emitted_kg"])])
    rows.append([Cell(gettext("Ceiling")), _kg(balance["ceiling_kg"])])
    outcome = gettext("Over the ceiling") if excess > 0 else gettext("Room left")
    yield Heading(gettext("The site against its ceiling"))
    yield Table(
        [Column(gettext("Source"), 6), Column("kg", 1.5, is_number=True)],
        rows,
        [Cell(outcome), _kg(f"{abs(excess):f}")],
    )


def cautions(judgement: Judgement, stables: Sequence[StableYear]) -> Iterator[str]:
    """Yield what a reader should know of the kilograms, and what changes no verdict."""
    yield from _other_factors(stables)
    if judgement["permit"] and judgement["permit"]["timely_only"]:
        yield gettext("The permit counts only what was logged in time, also against its ceiling.")
    if not (judgement["permit"] and judgement["permit"]["counts_animals"]):
        return
    for stable in (one for one in stables if one["enrolment"]):
        declared, logged = stable["animals"]["declared"], stable["animals"]["logged"]
        if declared and logged and Decimal(declared) < NOTABLY_FEWER * Decimal(logged):
            text = gettext(
                "%(stable)s: the farm declares an average of %(declared)s, while its windows show %(logged)s."
            )
            yield text % {
                "stable": stable["name"],
                "declared": LANGUAGE.number(declared),
                "logged": LANGUAGE.number(logged),
            }


def _other_factors(stables: Sequence[StableYear]) -> Iterator[str]:
    names, in_force = defaultdict(list), rulesets.load(FACTORS_IN_FORCE).emission_factors
    for stable in stables:
        if (enrolment := stable["enrolment"]) and not enrolment["emission_factor"]:
            category = Category(enrolment["category"])
            used = rulesets.load(enrolment["rules"]).emission_factors[category]
            names[used.value, in_force.get(category, used).value].append(stable["name"])
    text = gettext("%(stables)s: WeComV’s factor of %(used)s kg a place is used. The one in force is %(in_force)s kg.")
    for factors in (pair for pair in names if pair[0] != pair[1]):
        used_kg, in_force_kg = (LANGUAGE.number(plain(factor)) for factor in factors)
        yield text % {"stables": ", ".join(names[factors]), "used": used_kg, "in_force": in_force_kg}


def _how_counted(permit: PermitTerms, stable: StableYear, counted: str) -> str:
    if stable["enrolment"] is None:
        return gettext("not enrolled, so all %(count)s permitted places without any reduction") % {"count": counted}
    words = {"count": LANGUAGE.number(counted), "places": stable["enrolment"]["places"]}
    if permit["counts_animals"] and counted == stable["animals"]["declared"]:
        return gettext("%(count)s animals on %(places)s places, as declared") % words
    if counted != str(words["places"]):
        return gettext("%(count)s animals on %(places)s places, as the logbook shows") % words
    permitted = next((line["places"] for line in permit["stables"] if line["stable"] == stable["id"]), 0)
    if permitted > stable["enrolment"]["places"]:
        return gettext("%(count)s of the %(most)s permitted places, as the farm declares") % {
            **words,
            "most": permitted,
        }
    return gettext("all its places, as no average was declared") if permit["counts_animals"] else ""


def _kg(amount: str) -> Cell:
    return Cell(LANGUAGE.number(amount))


def _ground(ground: Ground, names: Mapping[str, str]) -> str:
    code, wanted, found = ground["code"], ground["wanted"], ground["found"]
    if code == "failed_point":
        point = {"date": LANGUAGE.day(found["date"]), "point": Point(found["point"], terms=found["terms"]).text}
        text = gettext("On %(date)s an inspector answered “no” to: %(point)s") % point
    elif code in ENROLMENT_LABELS:
        wanted, found = (enrolment_value(code, value) if value else "–" for value in (wanted, found))
        words = {"field": ENROLMENT_LABELS[code], "wanted": wanted, "found": found}
        text = gettext("%(field)s: %(found)s, where the permit has %(wanted)s.") % words
    elif ground["verdict"] == SiteVerdict.FALLS_SHORT:
        text = GROUNDS[code] % {"wanted": LANGUAGE.number(wanted), "found": LANGUAGE.number(found)}
    else:
        text = GROUNDS[code] % {"found": found}
    name = names.get(ground["stable"] or "")
    return f"{name}: {text}" if name else text
