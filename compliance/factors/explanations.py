"""Where a category's emission factor comes from."""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from calculations import models, rulesets
from calculations.exact import plain
from calculations.messages import Message
from calculations.models.parameters import DATA, constants, source_of
from calculations.models.tan import Group, groups_of
from calculations.rulesets.schema import Source
from calculations.vocabulary import Category
from compliance.documents import Block, Cell, Column, Figures, Heading, Paragraph, Table
from compliance.factors.wording import as_given, cited, kilograms, warning_text
from compliance.web.language import LANGUAGE


def derivation(rules: rulesets.RuleSet, category: Category) -> Iterator[Block]:
    figure = rules.emission_factors[category]
    yield Figures([(_("Per place per year"), f"{LANGUAGE.number(plain(figure.value))} kg NH₃")])
    if figure.source:
        yield cited(figure.source)
    if rules.id == rulesets.DEFAULT and (groups := groups_of(category)):
        yield Heading(_("The factor, from the nitrogen excreted"))
        yield from from_nitrogen(groups)
        yield cited(Source(DATA["documents"]["continuous"], DATA["tan"]["categories"][category]["where"]))
    elif category == Category.VEAL_CALVES:
        yield Heading(_("Floor against pit"))
        yield from veal_equation()
    else:
        yield Paragraph(_("The source takes this factor as given, and does not derive it."))


def from_nitrogen(groups: Sequence[Group]) -> Iterator[Block]:
    estimate, dairy = models.tan(groups), {name: as_given(value) for name, value in constants("tan").items()}
    yield from warnings_about(estimate.warnings)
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


def veal_equation() -> Iterator[Block]:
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


def warnings_about(warnings: list[Message]) -> Iterator[Block]:
    if warnings:
        yield Paragraph("\n".join(map(warning_text, warnings)), "warning")
