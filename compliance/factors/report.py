"""A campaign and its days as blocks, for its pages and its report."""

from collections.abc import Iterator
from itertools import pairwise

from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from calculations.models.measuring_day import Emission, Noted
from calculations.models.parameters import constants, inputs, source_of
from compliance.documents import Block, Bullets, Cell, Column, Document, Facts, Figures, Heading, Paragraph, Table
from compliance.documents.charts import NARROW, WIDE, by_hour, line_chart
from compliance.factors.models import Measurement
from compliance.factors.results import Day, Results
from compliance.factors.wording import (
    DATES,
    DAY_SECTIONS,
    FLAGS,
    FROM_A_FILE,
    REMARKS,
    SEASONS,
    as_given,
    caveats,
    cited,
    input_label,
    kilograms,
    rounded,
)
from compliance.web.language import LANGUAGE
from compliance.web.templatetags.wording import when


def campaign_report(results: Results) -> Document:
    blocks = [*summary(results)]
    for site, days in results.sites.items():
        blocks += [Heading(str(site)), _overview(days)]
    for day in (day for days in results.sites.values() for day in days if day.entries):
        blocks += [Heading(f"{day.site}: {day_title(day)}", 1, starts_page=True), *day_blocks(day, WIDE)]
    as_of = _("as of %(moment)s") % {"moment": when(timezone.now())}
    return Document(
        title=_("Measurement campaign"),
        subtitle=results.campaign.name,
        footer=" · ".join([_("Measurement campaign"), str(results.campaign.id), as_of]),
        language=get_language() or "en",
        made_at=timezone.now(),
        blocks=blocks,
    )


def summary(results: Results) -> Iterator[Block]:
    estimate = results.estimate
    if estimate is None:
        yield Paragraph(
            _("This campaign has stables that you cannot see. They are left out, and so is its factor."), "warning"
        )
    elif estimate.emission_factor is None:
        yield Paragraph(_("There is no factor yet."), "warning")
    else:
        label = _("Provisional factor") if estimate.provisional else _("Emission factor")
        yield Figures(
            [
                (label, kilograms(estimate.emission_factor)),
                (_("Standard deviation"), kilograms(estimate.standard_deviation)),
                (_("With grazing"), kilograms(estimate.with_grazing)),
            ]
        )
        spread = {
            "count": estimate.usable_days,
            "lowest": kilograms(estimate.lowest),
            "highest": kilograms(estimate.highest),
        }
        yield Paragraph(
            _("The mean of %(count)s usable days, which run from %(lowest)s to %(highest)s NH₃ per place per year.")
            % spread
        )
        if estimate.with_grazing is not None:
            working = _(
                "With grazing: (%(winter_days)s × %(winter)s in winter + %(summer_days)s × %(summer)s in summer × "
                "(1 − %(per_grazing_hour)s × %(grazing_hours)s)) / 365."
            )
            means = {"winter": kilograms(estimate.winter_mean, 3), "summer": kilograms(estimate.summer_mean, 3)}
            yield Paragraph(working % (_known() | means), "muted")
    if missing := list(results.missing()):
        yield Heading(_("Still missing"))
        yield Bullets(missing)
    yield Paragraph(caveats("campaign"), "muted")
    yield cited(source_of("campaign", "days"))


def day_title(day: Day) -> str:
    return _("Day %(number)s") % {"number": day.number}


def verdict(day: Day) -> Cell:
    if day.judged is None:
        return Cell(_("Planned"), tone="muted")
    if day.reasons:
        return Cell(_("Unusable"), " ".join([*day.reasons, *day.warnings]), "error")
    return Cell(_("Usable"), " ".join(day.warnings), "warning" if day.warnings else "success")


def day_row(day: Day) -> list[Cell]:
    emission = day.judged and day.judged.emission
    date = day.judged.date if day.judged and day.judged.date else day.planned_for
    return [
        Cell(day_title(day)),
        Cell(when(date)),
        Cell(kilograms(emission.emission_kg) if emission else ""),
        verdict(day),
    ]


def day_columns() -> list[Column]:
    return [Column(_("Day")), Column(_("Date"), 1.6), Column(_("Emission"), 1.2), Column(_("Outcome"), 5)]


def day_blocks(day: Day, width: int = NARROW) -> Iterator[Block]:
    measurement, outcome = day.entries[-1], verdict(day)
    yield Paragraph(" ".join(filter(None, [f"{outcome.text}.", outcome.detail])), outcome.tone)
    if remarks := measurement.notices:
        yield Bullets(remarks)
    if measurement.series:
        for gas, name in (("nh3", "NH₃"), ("co2", "CO₂")):
            sides = {"inside": _("Inside"), "outside": _("Outside")}
            lines = [by_hour(label, measurement.series["hourly"][f"{gas}_{side}_ppm"]) for side, label in sides.items()]
            yield line_chart(lines, across=_("Hour of the measurement"), up=f"{name} (ppm)", width=width)
    if day.judged and day.judged.emission:
        yield Heading(_("From the measurement to a year’s emission"))
        yield _corrections(measurement.noted, day.judged.emission)
    yield Heading(_("What was noted"))
    noted, between = _noted(measurement), " · " if width == WIDE else "\n"
    sections: dict[object, tuple[str, ...]] = {**DAY_SECTIONS, _("The day’s means"): (*FROM_A_FILE, "file", "sha256")}
    facts = [
        (str(title), between.join(noted[name] for name in names if name in noted)) for title, names in sections.items()
    ]
    yield Facts([*(fact for fact in facts if fact[1]), (_("Entered by"), _signature(measurement))])
    if len(day.entries) > 1:
        yield Heading(_("Earlier values, which no longer count"))
        yield Facts([(_signature(old), _replaced(old, new)) for old, new in pairwise(day.entries)])


def _overview(days: list[Day]) -> Table:
    return Table(day_columns(), list(map(day_row, days)))


def _known() -> dict[str, str]:
    return {
        name: LANGUAGE.number(f"{value:.8f}".rstrip("0").rstrip(".")) for name, value in constants("campaign").items()
    }


def _corrections(noted: Noted, emission: Emission) -> Table:
    known = _known()
    terms = known | {name: as_given(noted[name]) for name in inputs("campaign") if name in noted}
    terms |= {
        "reference": known[f"{noted['season']}_celsius"],
        "ventilation": rounded(emission.ventilation_m3_per_h, 0),
    }
    heat = "%(heat_per_weight)s × %(weight_kg)s^¾ + %(heat_per_milk)s × %(milk_kg)s"
    heat += " + %(heat_per_pregnancy)s × %(days_pregnant)s³"
    ventilation = _(
        "The herd’s heat × %(co2_per_kilowatt)s m³/h per kW / (%(co2_inside_ppm)s − %(co2_outside_ppm)s ppm)"
    )
    measured = "(%(nh3_inside_ppm)s − %(nh3_outside_ppm)s) × 17/24 mg/m³ × %(ventilation)s m³/h × 8760 h / %(places)s"
    urea = "× e^(Z(%(reference_urea)s) − Z(%(milk_urea)s)); Z(U) = %(urea_linear)s U + %(urea_square)s U²"
    steps = [
        (_("Heat per cow"), heat, f"{rounded(emission.heat_w, 1)} W"),
        (
            _("Ventilation rate"),
            _("As measured") if "ventilation_m3_per_h" in noted else ventilation,
            f"{terms['ventilation']} m³/h",
        ),
        (_("Per place per year"), measured, kilograms(emission.measured_kg, 3)),
        (
            _("Corrected for temperature"),
            "× (1 + %(per_degree)s × (%(reference)s − %(celsius)s))",
            kilograms(emission.temperature_corrected_kg, 3),
        ),
        (_("Corrected for milk urea"), urea, kilograms(emission.emission_kg, 3)),
    ]
    return Table(
        [Column(_("Line"), 3), Column(_("Working"), 7), Column(_("Result"), 1.8, is_number=True)],
        [[Cell(label), Cell(working % terms), Cell(result)] for label, working, result in steps],
    )


def _noted(measurement: Measurement) -> dict[str, str]:
    noted = measurement.noted
    facts = {"date": (_("Date"), LANGUAGE.day(noted["date"])), "season": (_("Season"), str(SEASONS[noted["season"]]))}
    facts |= {
        name: (input_label("campaign", name), as_given(noted[name])) for name in inputs("campaign") if name in noted
    }
    facts |= {name: (str(label), LANGUAGE.day(noted[name])) for name, label in DATES.items() if name in noted}
    facts |= {name: (str(label), _("Yes") if noted.get(name) else _("No")) for name, label in FLAGS.items()}
    facts |= {name: (str(label), noted.get(name, "–")) for name, label in REMARKS.items()}
    if series := measurement.series:
        facts |= {"file": (_("File"), series["name"]), "sha256": ("SHA-256", series["sha256"])}
    return {name: f"{label}: {value}" for name, (label, value) in facts.items()}


def _replaced(old: Measurement, new: Measurement) -> str:
    later = _noted(new)
    return "\n".join(fact for name, fact in _noted(old).items() if later.get(name) != fact) or "–"


def _signature(measurement: Measurement) -> str:
    return f"{measurement.author}, {when(measurement.recorded_at)}"
