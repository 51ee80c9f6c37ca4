"""Page one. The totals and the verdict come before the stables, so that they stay there however many follow."""

from collections.abc import Iterator, Mapping
from datetime import datetime
from typing import Any

from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from calculations import rulesets
from calculations.wording import labels
from compliance.accounts.provinces import Province
from compliance.documents import Block, Cell, Column, Facts, Paragraph, Table
from compliance.logbook.wording import ENROLMENT_LABELS, enrolment_value
from compliance.registry.models import Farm, FarmRole
from compliance.statements.document import oversight, words
from compliance.statements.document.judgement import balance_blocks, cautions, permit_in_words, verdict_blocks
from compliance.statements.evidence.content import KILOGRAMS, Content, StablePart, Totals, is_missing, lowered_from
from compliance.web.language import LANGUAGE, say
from compliance.web.templatetags.wording import late_points_text, when

LATE_LISTED = 3


def blocks(content: Content) -> Iterator[Block]:
    totals, issuance = content["totals"], content["issuance"]
    if issuance is None:
        yield Paragraph(_("This is a draft. It is not issued or signed, and its figures can still change."), "warning")
    judgement, parts = content.get("judgement"), content["stables"]
    if judgement:
        yield from verdict_blocks(judgement, parts, is_running=content["as_of"] < str(content["year"] + 1))
    yield Facts(list(_facts(content)))
    yield words.figures(totals)
    yield from _what_came_late(parts)
    if judgement is None:
        yield _commitments(totals)
    elif not words.required_percentages(content):
        yield _own_commitments(totals)
    yield from oversight.summary(content) if judgement else ()
    if missing := totals["stables_missing"]:
        text = ngettext(
            "%(count)s stable is not enrolled, and is missing from these totals.",
            "%(count)s stables are not enrolled, and are missing from these totals.",
            missing,
        )
        yield Paragraph(text % {"count": missing}, "warning")
    if lowered := sum(map(bool, map(lowered_from, content["stables"]))):
        text = ngettext(
            "%(count)s stable had a higher commitment for this year before.",
            "%(count)s stables had a higher commitment for this year before.",
            lowered,
        )
        yield Paragraph(text % {"count": lowered}, "warning")
    unit = _("All kilograms are of ammonia (NH₃) in the year.")
    cites_wecomv = any(part["result"] and part["result"]["rules"] == rulesets.DEFAULT for part in parts)
    standing = (
        _("The WeComV advices are non-binding, and this statement is no permit decision.")
        if cites_wecomv
        else _("This statement is no permit decision.")
    )
    yield Paragraph(f"{unit} {standing}", "muted")
    yield from (Paragraph(text, "warning") for text in (cautions(judgement, parts) if judgement else ()))
    yield _stables(content)
    if judgement and judgement["permit"] and judgement["balance"]:
        yield from balance_blocks(judgement["balance"], judgement["permit"], parts)


def farm_label(field: str) -> str:
    return str(capfirst(getattr(Farm, field).field.verbose_name))


def farm_value(field: str, value: str) -> str:
    return str(Province(value).label) if field == "province" else value


def _facts(content: Content) -> Iterator[tuple[str, str]]:
    for field in ("address", "province", "enterprise_number", "farm_number", "herd_number"):
        if value := content["farm"][field]:
            yield farm_label(field), farm_value(field, value)
    if "judgement" in content and (permit := content["judgement"]["permit"]):
        yield _("Permit"), permit_in_words(permit)
    moment, issuance = when(datetime.fromisoformat(content["as_of"])), content["issuance"]
    if issuance is None:
        yield _("Logbooks as of"), moment
        return
    author = issuance["author"]
    yield _("Issued"), " · ".join(filter(None, [moment, author.get("name"), str(FarmRole(author["role"]).label)]))
    replaces = issuance["supersedes"] and _("replaces version %(version)s") % issuance["supersedes"]
    yield _("Version"), " · ".join(filter(None, [str(issuance["version"]), replaces]))


def _what_came_late(parts: list[StablePart]) -> Iterator[Block]:
    late = [(part["name"], late_points_text(part["result"].get("late_points", {}))) for part in parts if part["result"]]
    if lines := [f"{name}: {text}" for name, text in late if text]:
        rest = [_("And %(count)s more, each on its own page.") % {"count": len(lines) - LATE_LISTED}]
        yield Paragraph(" ".join(lines[:LATE_LISTED] + rest * (len(lines) > LATE_LISTED)), "warning")


def _own_commitments(totals: Totals) -> Paragraph:
    if not totals["commitments"]:
        return Paragraph(_("No stable has a commitment for this year."))
    return Paragraph(
        _("Of the commitments that the farm set itself, it meets %(commitments_met)s of %(commitments)s.") % totals
    )


def _commitments(totals: Totals) -> Paragraph:
    """This is the verdict of a statement from before there were permits."""
    short = totals["commitments"] - totals["commitments_met"]
    if not totals["commitments"]:
        return Paragraph(_("No stable has a commitment for this year."))
    if not short:
        return Paragraph(_("Every commitment is met."), "success")
    text = ngettext(
        "%(count)s stable falls short of its commitment.", "%(count)s stables fall short of their commitment.", short
    )
    return Paragraph(text % {"count": short}, "error")


def _stables(content: Content) -> Table:
    totals: Mapping[str, Any] = content["totals"]
    required = words.required_percentages(content)
    columns = [
        Column(_("Stable"), 3.1),
        Column(_("Required") if required else _("Commitment"), 1.4, is_number=True),
        Column(_("Earned"), 1.5, is_number=True),
        *(Column(f"{words.FIGURE_LABELS[name]} (kg)", 1.4, is_number=True) for name in KILOGRAMS),
        Column(_("Outcome"), 2.4, is_number=True),
    ]
    total = [Cell(_("Total")), Cell(""), *_amounts(totals), Cell("")]
    return Table(columns, [_row(part, content["year"], required.get(part["id"])) for part in content["stables"]], total)


def _row(part: StablePart, year: int, required: words.Required | None) -> list[Cell]:
    if part["enrolment"] is None or part["result"] is None:
        retired = part["retired_on"] and _("Retired from %(date)s") % {"date": when(part["retired_on"])}
        outcome = Cell(_("Missing"), _("not enrolled"), "warning") if is_missing(part, year) else Cell(_("Retired"))
        return [Cell(part["name"], retired or ""), *[Cell("")] * 5, outcome]
    enrolment, higher = part["enrolment"], lowered_from(part)
    about = [say(labels.MEASURES[enrolment["measure"]])]
    if enrolment["rules"] != rulesets.DEFAULT:
        about.append(say(labels.RULE_SETS[enrolment["rules"]]))
    if enrolment["emission_factor"]:
        factor, basis = (enrolment_value(field, enrolment[field]) for field in ("emission_factor", "factor_basis"))
        about.append(f"{ENROLMENT_LABELS['emission_factor']}: {factor} ({basis.lower()})")
    was = _("was %(percent)s") % {"percent": words.figure("committed_percent", higher)} if higher else ""
    committed = enrolment["committed_percent"] and words.figure("committed_percent", enrolment["committed_percent"])
    return [
        Cell(part["name"], "\n".join(about)),
        Cell(words.figure("required_percent", required.percent))
        if required
        else Cell(committed or ("–" if higher else ""), was),
        *_amounts(part["result"]),
        words.outcome(part, required),
    ]


def _amounts(amounts: Mapping[str, Any]) -> list[Cell]:
    timely = amounts.get("timely_percent")
    in_time = _("%(percent)s in time") % {"percent": words.figure("timely_percent", timely)} if timely else ""
    percent = Cell(words.figure("reduction_percent", amounts["reduction_percent"]), in_time)
    return [percent, *(Cell(LANGUAGE.number(amounts[name])) for name in KILOGRAMS)]
