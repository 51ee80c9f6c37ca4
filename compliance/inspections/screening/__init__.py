"""Signals: prompts for an inspector to look. They are never findings, and never change a figure."""

from collections.abc import Iterator

from compliance.inspections.screening import entering, floor, hindsight, patterns
from compliance.inspections.screening.year import Signal, Year

VERSION = 4
"""Goes up with any change of a signal or threshold. Every stable is then screened again."""

CHECKS = (
    entering.entered_late,
    entering.one_sitting,
    patterns.same_times,
    patterns.windows_at_the_limit,
    patterns.cleanings_at_the_limit,
    patterns.bunched_passes,
    floor.passes_only_while_out,
    floor.totals_above_timed_passes,
    patterns.gate_never_moved,
    patterns.large_sick_bay,
    patterns.herd_far_from_places,
    patterns.long_dairy_windows,
    patterns.winter_grazing,
    hindsight.favourable_changes,
    hindsight.changed_enrolment,
    hindsight.favourable_correction,
)


def screen(year: Year) -> Iterator[Signal]:
    for check in CHECKS:
        if (found := check(year)) is not None:
            yield {"code": check.__name__, **found}
