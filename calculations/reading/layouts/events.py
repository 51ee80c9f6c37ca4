"""Which rows of a machine's log are passes. Of its events, only a finished route is one."""

from collections.abc import Callable

from calculations.reading import words
from calculations.reading.columns import ZERO, Column

Test = Callable[[str], bool]

STATUS_WORDS = words.DONE | words.NOT_DONE | words.NEGATIONS | words.YES | words.NO | {"successfully", "met", "with"}


def says_only_a_status(cell: str) -> bool:
    return STATUS_WORDS.issuperset(words.all_words(cell).split())


def demand_on(column: Column, role: str, cells: set[str], *, has_other_reason: bool) -> Test:
    """Return what a cell of this column must say for its row to be a pass.

    Where nothing but some values name a cleaner, as in a list of jobs, the other rows are about something else.
    """
    texts = [cell for cell in cells if cell.strip()[:1].isalpha()]
    is_free_text = role == "note" or "route" in column.name
    has_ends = any(words.names_a_cleaner(cell) and _says_ended(cell) for cell in texts)
    has_other_events = any(words.is_about("other_event", cell) for cell in texts)
    is_events = role == "status" or has_ends or (has_other_events and _could_name_events(column))
    is_events &= role != "note" or (has_ends and has_other_events)
    must_name_it = (is_events and has_ends) or (
        not has_other_reason and not is_free_text and any(map(words.names_a_cleaner, texts))
    )
    must_have_ended = role == "status" or (is_events and any(map(_says_ended, texts)))
    # At zero, the machine stood still.
    is_a_movement = column.is_a_duration or words.is_about("distance", column.header)
    is_a_movement |= words.names_a_cleaner(column.header) and words.is_about("readouts", column.header)

    def is_a_pass(cell: str) -> bool:
        if (is_a_movement and ZERO.fullmatch(cell.strip())) or words.is_about("no_cleaning", cell):
            return False
        if words.says_failed(cell) or (not is_free_text and words.is_about("other_machine", cell)):
            return False
        if must_name_it and not words.names_a_cleaner(cell) and not (role == "status" and says_only_a_status(cell)):
            return False
        if is_events and (words.is_about("other_event", cell) or words.is_about("planned", cell)):
            return False
        return not must_have_ended or _says_ended(cell)

    return is_a_pass


def _could_name_events(column: Column) -> bool:
    return column.may_mean("activity") or column.may_mean("kind") or column.mentions("switched")


def _says_ended(cell: str) -> bool:
    return words.says_done(cell) or words.is_about("route_end", cell)
