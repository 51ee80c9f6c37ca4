"""An adviser's table with forty farms, beside the same page with one."""

from tests.benchmarks.database import throwaway_installation
from tests.benchmarks.measuring import medians, report, timed

FARMS, STABLES = 40, 69


def main():
    from django.test import Client
    from django.utils import timezone

    from compliance.accounts.services import create_user
    from compliance.assessments.forecasts import refresh_forecast, to_forecast
    from compliance.registry.services import create_farm, create_stable
    from tests.cases import grazing_season
    from tests.farm import Logbook

    owner, *advisers = (create_user(email=f"{name}@example.org", role="farmer") for name in ("owner", "all", "one"))
    farms = [create_farm(user=owner, name=f"Made-up farm {number}")[0] for number in range(FARMS)]
    for adviser, advised in zip(advisers, (farms, farms[-1:]), strict=True):
        for farm in advised:
            farm.memberships.create(user=adviser, role="adviser")
    today = timezone.localdate()
    for number in range(STABLES):
        logbook = Logbook(owner, create_stable(user=owner, farm=farms[number % FARMS], name=f"Barn {number}")[0])
        for year in (today.year - 1, today.year):
            logbook.enrol(year, committed_percent=4)
        logbook.log(*grazing_season(100, 7, first=today.fromordinal(today.toordinal() - 101 - number)))
        logbook.assess(today.year)
    for assessment in to_forecast():
        refresh_forecast(assessment.id)

    clients = [Client(headers={"Host": "localhost", "Accept-Language": "nl"}) for _ in advisers]
    for client, adviser, rows in zip(clients, advisers, (STABLES, 1), strict=True):
        client.force_login(adviser)
        assert client.get("/farms/").text.count('<th scope="row">') == rows
    times = medians([timed(client.get, "/farms/") for client in clients] for _ in range(101))
    report(f"An adviser's table of {FARMS} farms and {STABLES} stables, beside one farm", *times)


if __name__ == "__main__":
    with throwaway_installation():
        main()
