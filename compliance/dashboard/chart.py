"""The geometry of the year's chart. Coordinates are text already, so that no language puts a comma in them."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from math import ceil

from calculations.local_year import LocalYear

WIDTH, HEIGHT = 1000, 100
GRID_LINES = 4


@dataclass(frozen=True)
class Chart:
    year: LocalYear
    earned: Sequence[Fraction]
    """The percentage at New Year, and after each day so far."""
    forecast: Sequence[Fraction]
    """This has the figures for the whole year, or is empty."""
    committed: Fraction | None

    @property
    def grid(self) -> list[int]:
        """The grid's lines come from the top down."""
        highest = max(*self.earned, *self.forecast, self.committed or 0, Fraction(1))
        step = ceil(highest * Fraction(21, 20) / GRID_LINES)
        return [line * step for line in range(GRID_LINES, -1, -1)]

    @property
    def months(self) -> list[date]:
        return [date(self.year.number, month, 1) for month in range(1, 13)]

    @property
    def earned_line(self) -> str:
        return self._line(list(enumerate(self.earned)))

    @property
    def earned_area(self) -> str:
        return self._line([(0, Fraction()), *enumerate(self.earned), (len(self.earned) - 1, Fraction())])

    @property
    def forecast_line(self) -> str:
        today = len(self.earned) - 1
        return self._line([(today, self.earned[-1]), *list(enumerate(self.forecast))[today + 1 :]])

    @property
    def committed_line(self) -> str:
        return self._line([(day, self.committed or Fraction()) for day in (0, self.year.length)])

    def _line(self, points: list[tuple[int, Fraction]]) -> str:
        top = self.grid[0]
        return " ".join(
            f"{day * WIDTH / self.year.length:.1f},{HEIGHT - float(percent) * HEIGHT / top:.1f}"
            for day, percent in points
        )
