"""A year's verdicts as a drawing, with a row for each month."""

from collections import defaultdict

from django.template.loader import render_to_string
from django.utils.dates import MONTHS_3
from django.utils.text import capfirst

from calculations.wording import labels
from compliance.assessments.year_view import YearView
from compliance.documents import Drawing
from compliance.web.language import say

LEFT, TOP, STEP_ACROSS, STEP_DOWN = 32, 14, 19, 14
LEGEND_TOP, LEGEND_COLUMNS, LEGEND_WIDTH = TOP + 12 * STEP_DOWN + 8, 3, 196
BOX, DOT, CROSS = "h17v12h-17z", "m7 5h3v2h-3z", "m5 2.5l7 7m0 -7l-7 7"
# Each verdict has a mark of its own as well as a colour, for a print in black and white: path, fill, stroke.
SHAPES = {
    "counted": [(BOX, "#22663f", "none")],
    "partly": [(BOX, "#f7cd62", "none"), ("h17l-17 12z", "#22663f", "none")],
    "floor_only": [(BOX, "#dcefe0", "none"), ("m0 9.5h17v2.5h-17z", "#22663f", "none")],
    "lost": [(BOX, "#fbe3df", "none"), (CROSS, "none", "#a3261c")],
    "disallowed": [(BOX, "#a3261c", "none"), ("m3.5 5h10v2h-10z", "#ffffff", "none")],
    "open": [(BOX, "#dfebf9", "none"), ("m5.5 3h6v6h-6z", "none", "#164a80")],
    "not_logged": [(BOX, "#e4e2d8", "none")],
    "to_come": [(DOT, "#767d76", "none")],
    "retired": [("m4 6h9", "none", "#767d76")],
}


def calendar(view: YearView) -> Drawing:
    corners = defaultdict(list)
    for day in view.days:
        month, number = int(day["date"][5:7]), int(day["date"][8:])
        corners[day["verdict"]].append((LEFT + (number - 1) * STEP_ACROSS, TOP + (month - 1) * STEP_DOWN))
    legend = []
    for index, (verdict, count) in enumerate(view.legend()):
        x, y = LEFT + index % LEGEND_COLUMNS * LEGEND_WIDTH, LEGEND_TOP + index // LEGEND_COLUMNS * 16
        corners[verdict].append((x, y))
        legend.append((x + 22, y + 10, f"{say(labels.VERDICTS[verdict])}: {count}"))
    context = {
        "width": LEFT + 31 * STEP_ACROSS,
        "height": legend[-1][1] + 4,
        "paths": [
            ("".join(f"M{x} {y}{path}" for x, y in places), fill, stroke)
            for verdict, places in corners.items()
            for path, fill, stroke in SHAPES[verdict]
        ],
        "numbers": [(LEFT + (number - 1) * STEP_ACROSS + 8, number) for number in (1, 5, 10, 15, 20, 25, 31)],
        "texts": [
            *((0, TOP + (month - 1) * STEP_DOWN + 10, capfirst(name)) for month, name in MONTHS_3.items()),
            *legend,
        ],
    }
    return Drawing(render_to_string("statements/calendar.svg", context), "; ".join(text for *_, text in legend))
