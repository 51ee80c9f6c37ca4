from itertools import combinations, count
from random import Random

import numpy
import pytest

from compliance.region.adding import Place, Year
from compliance.region.hiding import for_an_analyst, rows_to_hide


def region(**sizes):
    """Each place is three letters: its province, measure and category."""
    ids = count()
    return {Place(*name): {next(ids) for _ in range(size)} for name, size in sizes.items()}


def test_large_groups_are_all_shown():
    assert rows_to_hide(region(Lgx=5, Agx=6, Avy=7)) == set()


def test_a_region_of_four_shows_nothing():
    assert ("total", "") in rows_to_hide(region(Lgx=2, Agx=2))


def test_a_small_group_cannot_be_had_from_the_total():
    assert rows_to_hide(region(Lgx=50, Agx=6, Wgx=1)) == {("province", "W"), ("province", "A")}


def test_nor_from_a_measure_and_a_category_that_differ_by_one_farm():
    hidden = rows_to_hide(region(Lgx=20, Lvy=9, Lny=1, Lnx=8))

    assert hidden & {("measure", "v"), ("category", "y")}
    assert hidden & {("measure", "v"), ("category", "x")}


@pytest.mark.parametrize("seed", range(25))
def test_by_plain_linear_algebra_no_set_of_under_five_farms_follows_from_what_is_shown(seed):
    chance = Random(seed)
    names = {"".join(map(chance.choice, ("LAW", "gvn", "xyz"))) for _ in range(chance.randint(3, 14))}
    farms = region(**{name: chance.choice([1, 1, 2, 3, 6, 9]) for name in sorted(names)})
    rows = {("total", ""), *(row for place in farms for row in place._asdict().items())} - rows_to_hide(farms)
    shown = [
        [0] * len(farms),
        *([table == "total" or getattr(one, table) == code for one in farms] for table, code in rows),
    ]
    few = (
        some for size in range(1, 5) for some in combinations(farms, size) if sum(len(farms[one]) for one in some) < 5
    )

    rank = numpy.linalg.matrix_rank
    assert [some for some in few if rank([*shown, [one in some for one in farms]]) == rank(shown)] == []


def year_of(*shares):
    year = Year()
    for farm, share in enumerate(shares):
        year.shares[Place(*"Lgx"), farm].update(farms=1, **share)
    return year


@pytest.mark.parametrize(("in_time", "shown"), [(0, "0.0"), (1, None), (5, "10.0"), (11, None), (12, "24.0")])
def test_neither_the_few_that_logged_in_time_nor_the_few_that_did_not_are_singled_out(in_time, shown):
    total = for_an_analyst(year_of(*({"earned_kg": 2, "timely_kg": 2 * (farm < in_time)} for farm in range(12))))[
        "total"
    ]

    assert (total["earned_kg"], total["timely_kg"]) == ("24.0", shown)


@pytest.mark.parametrize(("farms", "shown"), [(7, "21.0"), (8, None), (12, "36.0")])
def test_a_newcomer_does_not_follow_from_two_years(farms, shown):
    before, after = (year_of(*[{"required_kg": 3}] * count) for count in (7, farms))

    assert for_an_analyst(after, [before])["total"]["required_kg"] == shown
