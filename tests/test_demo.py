from datetime import UTC, datetime

import pytest

from compliance.assessments.services import refresh_assessments
from compliance.demo.inspections import seed_doubtful_farm
from compliance.demo.seed import seed
from compliance.inspections.services.leads import screen_stable
from compliance.registry.models import Farm, Stable
from compliance.statements.composing import compose
from compliance.statements.evidence.verdict import SiteVerdict
from tests.farm import text


@pytest.mark.parametrize("day", ["2027-01-01", "2027-02-28", "2028-02-29", "2027-04-30", "2027-05-01", "2027-12-31"])
def test_the_work_list_shows_the_doubtful_season_on_any_date(day, clock, owner, inspector, browser_of):
    clock.move_to(datetime.fromisoformat(day).replace(tzinfo=UTC))
    seed_doubtful_farm(owner)
    refresh_assessments(stable_id=Stable.objects.get().id)
    screen_stable(Stable.objects.get().id)

    assert text(browser_of(inspector).get("/", follow=True)).count("days entered in one sitting") == 1


@pytest.mark.parametrize("day", ["2027-01-01", "2028-02-29"])
def test_the_demo_has_a_farm_of_each_verdict(day, db, clock):
    clock.move_to(datetime.fromisoformat(day).replace(tzinfo=UTC))
    seed()

    assert {compose(farm, int(day[:4]) - 1).content["judgement"]["verdict"] for farm in Farm.objects.all()} == set(
        SiteVerdict
    )
