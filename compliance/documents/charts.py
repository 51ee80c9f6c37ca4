"""Line charts, for a page and a PDF alike."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from math import ceil, floor, log10
from typing import NamedTuple

from django.template.loader import render_to_string

from compliance.documents import Drawing
from compliance.web.language import LANGUAGE

NARROW, WIDE = 420, 860
LEFT, RIGHT, TOP, PLOT_HEIGHT, BELOW, LEGEND_ROW = 46, 16, 26, 150, 46, 19
# Each has its own dashes, for print and for those who see no colour.
STROKES = (("#22663f", "none"), ("#164a80", "7 3"), ("#a3261c", "2 3"), ("#6b4700", "9 3 2 3"))

Point = tuple[float, float | None]


class Line(NamedTuple):
    label: str
    points: Sequence[Point]
    """A point without a value leaves a gap."""


def by_hour(label: str, values: Iterable[float | None]) -> Line:
    return Line(label, list(enumerate(values, 1)))


def line_chart(lines: Sequence[Line], *, across: str, up: str, width: int = NARROW) -> Drawing:
    points = [point for line in lines for point in line.points]
    xs, ys = _ticks([x for x, _ in points]), _ticks([y for _, y in points if y is not None])
    bottom = TOP + PLOT_HEIGHT

    def left(x: float) -> str:
        return f"{LEFT + (width - LEFT - RIGHT) * (x - xs[0]) / (xs[-1] - xs[0]):.1f}"

    def top(y: float) -> str:
        return f"{bottom - PLOT_HEIGHT * (y - ys[0]) / (ys[-1] - ys[0]):.1f}"

    def path(line: Line) -> str:
        # The h0 draws a reading between two gaps as a dot.
        return " ".join("M" + " ".join(f"{left(x)},{top(y)}" for x, y in run) + "h0" for run in _runs(line))

    context = {
        "size": {"width": width, "height": bottom + BELOW + LEGEND_ROW * len(lines)},
        "plot": {"left": LEFT, "right": width - RIGHT, "bottom": bottom},
        "xs": [(left(x), LANGUAGE.number(f"{x:g}")) for x in xs],
        "ys": [(top(y), LANGUAGE.number(f"{y:g}")) for y in ys],
        "lines": [
            (line.label, path(line), *STROKES[index], bottom + BELOW + LEGEND_ROW * index + 6)
            for index, line in enumerate(lines)
        ],
        "across": across,
        "up": up,
    }
    labels = ", ".join(line.label for line in lines)
    return Drawing(render_to_string("documents/line_chart.svg", context).strip(), f"{up} / {across}: {labels}")


def _runs(line: Line) -> Iterator[list[tuple[float, float]]]:
    for is_gap, run in groupby(line.points, lambda point: point[1] is None):
        if not is_gap:
            yield [(x, y) for x, y in run if y is not None]


def _ticks(values: Sequence[float]) -> list[float]:
    """Round numbers that take in zero and all the values."""
    lowest, highest = min(0, min(values, default=0)), max(0.001, max(values, default=0))
    power = 10.0 ** floor(log10((highest - lowest) / 6))
    step = next(power * times for times in (1, 2, 4, 5, 10) if power * times * 6 >= highest - lowest)
    return [round(count * step, 9) for count in range(floor(lowest / step), ceil(highest / step) + 1)]
