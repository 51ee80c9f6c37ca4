"""How many animals there were and went out, as a row gives it or the user declares it."""

from typing import Any

from calculations.day_row import COUNTS
from calculations.fields import number
from calculations.limits import MAX_ANIMALS
from calculations.messages import InvalidInput, Message, gettext_noop, quoted
from calculations.reading import words
from calculations.reading.context import Context
from calculations.reading.fitting import Attempt
from calculations.reading.rows import Row

NEEDS_COUNTS = Message(
    ("herd",), gettext_noop("The sheet does not say how many animals there were and went out. Declare that.")
)


def count_the_paddocks_animals_as_out(table: Attempt) -> None:
    """An app counts the animals that it moves, and does not know how many stayed in."""
    if (
        table.has("paddock", "activity")
        and not table.has("out")
        and table.column("herd").name in words.HEADERS["head_count"]
    ):
        table.roles[table.roles.index("herd")] = "out"


def take_groups_as_one_herd(table: Attempt) -> None:
    """A column of groups is about one herd if each row counts the whole herd, and only a part of it as out."""
    rows = zip(*(table.column(role).sample for role in ("herd", "out")), strict=False)
    counted = [
        (int(herd), int(out)) for herd, out in rows if all(n.strip().isdecimal() and len(n) < 9 for n in (herd, out))
    ]
    are_parts = counted and 2 * sum(out < 0.9 * herd for herd, out in counted) > len(counted)
    if table.column("stable").may_mean("group") and (are_parts or table.has("kind")):
        table.roles[table.roles.index("stable")] = "group"


def refuse_to_overlook_less_grazing(context: Context) -> None:
    table = context.part.table
    for at, column in enumerate(() if table.is_assigned else table.columns):
        said = set(words.all_words(column.header).split())
        is_a_share = "%" in column.header and bool(said & (words.MOVES["pasture"] | words.MOVES["out"]))
        counts_animals = "out" not in table.places and words.is_about("animals", column.header)
        says_less = is_a_share or (counts_animals and bool(said & words.MOVES["pasture"]))
        says_less |= words.is_about("less_grazing", column.header) and not column.is_a_duration
        has_amounts = any(cell[0].isdigit() and cell.strip("0.,% ") and cell[:3] != "100" for cell in column.values)
        is_read = at in table.places.values() or words.is_about("planned", column.header)
        if says_less and has_amounts and not is_read:
            template = gettext_noop(
                "The column %(name)s may mean that not all were out all that time. Say what it means, or skip it."
            )
            context.reading.obstruct(Message(("columns",), template, {"name": quoted(column.header.strip())}))


def has_counts(context: Context) -> bool:
    missing, declared = {"herd", "out"} - set(context.part.table.places), context.options.counts
    context.reading.missing_counts |= missing
    context.part.counts_declared = bool(missing)
    if missing and (declared is None or ("herd" in missing and declared.herd is None)):
        context.reading.obstruct(NEEDS_COUNTS)
        return False
    return True


def counts_of(row: Row) -> dict[str, Any]:
    counts: dict[str, Any] = {role: row.text(role) for role in COUNTS}
    if not row.context.part.counts_declared or (declared := row.context.options.counts) is None:
        return counts
    counts |= {role: count for role, count in declared._asdict().items() if role not in row.table.places}
    if counts["out"] is None:
        read = number(0, MAX_ANIMALS)
        try:
            counts["out"] = max(read(counts["herd"]) - read(counts["sick_bay"] or 0), 0)
        except InvalidInput:
            # The record's own validation names the cell that is at fault.
            counts["out"] = 0
    return counts
