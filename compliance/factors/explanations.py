"""What the "why" pages say about a measure, and where a category's factor comes from."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from django.utils.translation import gettext as _

from calculations import models, rulesets
from calculations.exact import plain
from calculations.messages import Message
from calculations.models.parameters import DATA, constants, inputs, source_of
from calculations.models.tan import Group, groups_of
from calculations.rulesets.schema import ContinuousGrazingRules, DailyGrazingRules, Source, Steps, VealVacancyRules
from calculations.vocabulary import Category, Floor, Measure
from compliance.factors.wording import as_given, caveats, cited, kilograms, rounded, warning_text
from compliance.web.documents import Block, Cell, Column, Figures, Heading, Paragraph, Table
from compliance.web.documents.charts import Line, by_hour, line_chart
from compliance.web.language import LANGUAGE
from compliance.web.templatetags.wording import percent

Given = Mapping[str, Any]
CHARTED_HOURS = range(13)


def daily_grazing(given: Given) -> Iterator[Block]:
    yield from _rates(given)
    curve = models.day_curve(hours=given["hours"], days=given["days"])
    yield Heading(_("Why an hour outside earns so little"))
    yield Paragraph(
        _(
            "The urine on the floor and the slurry in the pit go on emitting after the herd has left. That day "
            "the stable emits %(percent)s%% less."
        )
        % {"percent": rounded(curve.day_percent, 1)}
    )
    lines = [by_hour(_("A grazing day, as van Dooren measured"), curve.hourly), by_hour(_("A day indoors"), [100] * 24)]
    yield line_chart(lines, across=_("Hours after turnout"), up=_("Emission (%)"))
    yield Paragraph(caveats("day-curve"), "muted")
    yield cited(source_of("day-curve", "out_level"))
    yield from _floor_and_pit(given)


def _rates(given: Given) -> Iterator[Block]:
    rules, days, older = (
        rulesets.load(rulesets.DEFAULT).measures[Measure.DAILY_GRAZING],
        given["days"],
        constants("day-curve"),
    )
    assert isinstance(rules, DailyGrazingRules)
    floor = Floor(given["floor"])

    def advised(hours: float) -> Fraction:
        total = Fraction(str(hours)) * Fraction(str(days)) if hours >= rules.shortest_window.value else Fraction()
        return rules.percent_per_hour(floor) * min(total, rules.most_hours.value)

    rates: dict[str, Callable[[float], float]] = {
        _("The advised rate"): lambda hours: float(advised(hours)),
        _("Measured by van Dooren"): lambda hours: models.day_curve(hours=hours, days=days).year_percent,
        _("Dutch rate of 2001"): lambda hours: older["rate_of_2001"] * hours * days / 365,
        _("Dutch rate of 2015"): lambda hours: older["rate_of_2015"] * hours * days / 365,
    }
    yield Heading(_("What a year of such days would earn"))
    yield Paragraph(
        _("For grazing alone, on days that meet every condition. What floor interventions earn comes on top.")
    )
    warnings = models.day_curve(hours=given["hours"], days=days).warnings
    yield from _warnings([replace(warning, path=("grazing_hours",)) for warning in warnings])
    figures = {label: f"{rounded(rate(given['hours']), 1)}%" for label, rate in rates.items()}
    # Rounded down, as an earned figure is.
    figures[_("The advised rate")] = percent(advised(given["hours"]))
    yield Figures(list(figures.items()))
    just_too_short = float(rules.shortest_window.value) - 0.01
    charted = sorted({*CHARTED_HOURS, just_too_short, given["hours"]})
    lines = [Line(label, [(hours, rate(hours)) for hours in charted]) for label, rate in rates.items()]
    yield line_chart(lines, across=_("Hours outside a day"), up=_("Reduction in a year (%)"))
    if source := rules.floors[floor].rate.source:
        yield cited(source)


def _floor_and_pit(given: Given) -> Iterator[Block]:
    stable = {name: value for name, value in given.items() if name in inputs("puddle")}
    indoors, grazing = (models.puddle(**stable, grazing_hours=hours) for hours in (0, given["hours"]))
    yield Heading(_("Floor against pit"))
    yield from _warnings(grazing.warnings)
    yield Paragraph(_("Grazing spares the floor new puddles. It does nothing to the pit."))
    yield Paragraph(
        _("This is a dairy stable with slats over a pit, of the size you give, whichever floor you chose."), "muted"
    )
    titles = (_("Floor"), _("Pit"), _("Total"))
    yield Table(
        [Column(_("Per place per year"), 2), *(Column(title, is_number=True) for title in titles)],
        [
            [Cell(label), *(Cell(kilograms(amount, 1)) for amount in (one.floor_kg, one.pit_kg, one.emission_factor))]
            for label, one in ((_("Always indoors"), indoors), (_("Outside every day"), grazing))
        ],
    )
    lines = [by_hour(_("Floor"), grazing.hourly_floor_kg), by_hour(_("Pit"), [grazing.pit_kg] * 24)]
    yield line_chart(lines, across=_("Hours after turnout"), up=_("kg per place, at the rate of a year"))
    yield Paragraph(caveats("puddle"), "warning")
    yield Paragraph(source_of("puddle", "transfer").document, "muted")


def continuous_grazing(given: Given) -> Iterator[Block]:
    rules = rulesets.load(rulesets.DEFAULT).measures[Measure.CONTINUOUS_GRAZING]
    assert isinstance(rules, ContinuousGrazingRules)
    yield Heading(_("What an unbroken season at pasture earns"))
    yield Paragraph(
        _("An empty stable is taken to emit nothing, and summer counts extra. The advice turns that into steps.")
    )
    per_day = 100 * constants("tan")["summer_factor"] / 365
    yield from _steps(
        rules.steps, given["days"], _("The equation"), lambda days: min(per_day * days, 100), last_day=250
    )
    yield Heading(_("The factor, from the nitrogen excreted"))
    yield from _from_nitrogen([Group(nitrogen_kg=given["nitrogen_kg"], tan_percent=given["tan_percent"])])


def veal_vacancy(given: Given) -> Iterator[Block]:
    rules, occupied = rulesets.load(rulesets.DEFAULT).measures[Measure.VEAL_VACANCY], constants("veal")["occupied"]
    assert isinstance(rules, VealVacancyRules)
    estimate = models.veal(**given)
    yield Heading(_("What empty days earn"))
    yield Paragraph(
        _(
            "The factor already assumes that a calf house is empty for %(days)s days a year. Only the days "
            "beyond those reduce it."
        )
        % {"days": rounded(365 * (1 - occupied), 0)}
    )
    yield from _steps(
        rules.steps,
        given["vacancy_days"],
        _("The equation"),
        lambda days: max(100 - 100 * (1 - days / 365) / occupied, 0),
        last_day=80,
    )
    yield Heading(_("Floor against pit"))
    yield from _warnings(estimate.warnings)
    amounts = {
        _("Floor"): estimate.floor_kg,
        _("Pit"): estimate.pit_kg,
        _("Per place per year"): estimate.emission_factor,
    }
    yield Figures([(label, kilograms(amount)) for label, amount in amounts.items()])
    yield from _veal_equation()
    yield Paragraph(_("The nitrogen and the pit’s area start from made-up values. Enter your own."), "muted")


def derivation(rules: rulesets.RuleSet, category: Category) -> Iterator[Block]:
    figure = rules.emission_factors[category]
    yield Figures([(_("Per place per year"), f"{LANGUAGE.number(plain(figure.value))} kg NH₃")])
    if figure.source:
        yield cited(figure.source)
    if rules.id == rulesets.DEFAULT and (groups := groups_of(category)):
        yield Heading(_("The factor, from the nitrogen excreted"))
        yield from _from_nitrogen(groups)
        yield cited(Source(DATA["documents"]["continuous"], DATA["tan"]["categories"][category]["where"]))
    elif category == Category.VEAL_CALVES:
        yield Heading(_("Floor against pit"))
        yield from _veal_equation()
    else:
        yield Paragraph(_("The source takes this factor as given, and does not derive it."))


def _from_nitrogen(groups: Sequence[Group]) -> Iterator[Block]:
    estimate, dairy = models.tan(groups), {name: as_given(value) for name, value in constants("tan").items()}
    yield from _warnings(estimate.warnings)
    yield Paragraph(
        _(
            "A dairy cow excretes %(dairy_tan)s kg of ammoniacal nitrogen a year, and emits %(dairy_factor)s kg. "
            "Other cattle are taken to emit in proportion."
        )
        % dairy
    )
    scale = f"/ {dairy['dairy_tan']} × {dairy['dairy_factor']}"
    yield Table(
        [Column(_("Working"), 3), Column(_("Per place per year"), is_number=True)],
        [
            [
                Cell(f"{as_given(group['nitrogen_kg'])} kg N × {as_given(group['tan_percent'])}% {scale}"),
                Cell(kilograms(factor)),
            ]
            for group, factor in zip(groups, estimate.group_factors, strict=True)
        ],
        [Cell(_("Mean of the groups")), Cell(kilograms(estimate.emission_factor))] if len(groups) > 1 else (),
    )
    yield cited(source_of("tan", "dairy_tan"))


def _veal_equation() -> Iterator[Block]:
    dairy = {name: as_given(value) for name, value in constants("veal").items()}
    yield Paragraph(
        _("A dairy stable is scaled down: its floor by the calves’ ammoniacal nitrogen, and its pit by area.")
    )
    equation = _(
        "(%(floor_share)s × %(dairy_factor)s / %(dairy_tan)s × nitrogen + %(pit_share)s × %(dairy_factor)s / "
        "%(dairy_pit)s × pit area) × (1 − empty days / 365)"
    )
    yield Paragraph(equation % dairy)
    yield cited(source_of("veal", "floor_share"))


def _steps(
    steps: Steps, days: float, label: str, unrounded: Callable[[float], float], *, last_day: int
) -> Iterator[Block]:
    def advised(days: float) -> float:
        return float(steps.reached(Fraction(days))[1])

    curves = {_("The advised steps"): advised, label: unrounded}
    yield Figures([(name, f"{rounded(curve(days), 1)}%") for name, curve in curves.items()])
    charted = range(max(last_day, int(days)) + 1)
    lines = [Line(name, [(day, curve(day)) for day in charted]) for name, curve in curves.items()]
    yield line_chart(lines, across=_("Days empty in a year"), up=_("Reduction in a year (%)"))
    yield cited(steps.source)


def _warnings(warnings: list[Message]) -> Iterator[Block]:
    if warnings:
        yield Paragraph("\n".join(map(warning_text, warnings)), "warning")


EXPLANATIONS: dict[str, Callable[[Given], Iterator[Block]]] = {
    Measure.DAILY_GRAZING: daily_grazing,
    Measure.CONTINUOUS_GRAZING: continuous_grazing,
    Measure.VEAL_VACANCY: veal_vacancy,
}
