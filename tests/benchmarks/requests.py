"""Single requests, through Django's test client and all of the middleware."""

from statistics import median

from django.test import Client

from compliance.region.totals import refresh
from tests.benchmarks.measuring import timed

HOST = {"Host": "localhost"}


def page_times(region):
    farmer, inspector, analyst = (Client(headers=HOST) for _ in range(3))
    analyst.force_login(region.analyst)
    refresh(region.inspector.area)
    print(f"Adding up the region, in a job: {timed(refresh, 'analyst'):.1f} s")
    farmer.force_login(region.farmer)
    inspector.force_login(region.inspector)

    def get(client, url):
        assert client.get(url).status_code == 200

    pages = {
        "Dashboard": (farmer, "/farms/"),
        "Calendar": (farmer, region.originals[1].get_absolute_url()),
        "Work list": (inspector, "/work-list/"),
        "Overview": (inspector, "/overview/"),
        "The analyst's overview": (analyst, "/overview/"),
    }
    return {name: median(timed(get, *page) for _ in range(41)) for name, page in pages.items()}
