from datetime import datetime, timedelta
from random import Random

import pytest

from compliance.assessments import packing
from compliance.assessments.models import PackedPasses
from compliance.assessments.services import assess_year
from compliance.logbook import selectors
from compliance.logbook.models import AuthorRole
from tests.cases import cleaning, grazing

NEW_YEARS = [datetime.fromisoformat(f"{year}-01-01T00:00") for year in (2025, 2026)]


@pytest.mark.parametrize("seed", range(3))
def test_the_packed_copy_always_agrees_with_the_logbook(logbook, inspector, monkeypatch, seed):
    """Passes around both ends of the year are added, moved, withdrawn, restored and overruled at random."""
    random = Random(seed)
    monkeypatch.setattr(packing, "REPACK_AFTER", 3)
    logbook.enrol(floor="b", interventions=["scrape_12x", "water_3l"])
    logbook.log(grazing("2024-12-31T23:00", "01-01T08:00"), grazing("12-31T23:00", "2026-01-01T08:00"))

    def a_pass():
        at = (random.choice(NEW_YEARS) + timedelta(minutes=30 * random.randint(-3, 3))).isoformat()
        return cleaning(
            at, *random.choice([("robot",), ("scraper",), ("manual",), ("water", "0.25"), ("water", "0.3")])
        )

    logbook.log(a_pass())
    for _ in range(30):
        entry = random.choice(list(selectors.records(logbook.stable, kind="cleaning", withdrawn=True)))
        changes = [
            lambda _: logbook.log(a_pass(), a_pass()),
            lambda one: logbook.correct(one, a_pass()),
            logbook.withdraw,
            lambda one: logbook.overrule(inspector, one),
        ]
        random.choice(changes[:1] if entry.author_role == AuthorRole.INSPECTOR else changes)(entry)
        stored, from_the_logbook = logbook.assess(), assess_year(logbook.stable, 2025)
        assert stored == from_the_logbook.result
        assert logbook.stable.assessments.get().last_entry == from_the_logbook.last_entry

        length = random.choice([logbook.length, random.randint(1, logbook.length)])
        current = (
            selectors.entries(logbook.stable)
            .current(length)
            .filter(kind="cleaning", start__range=packing.packed_span(logbook.stable, 2025))
        )
        assert set(packing.passes_of(logbook.stable, 2025, length).records()) == set(selectors.as_records(current))
    assert PackedPasses.objects.count() == 1
