"""Single requests, through Django's test client and all of the middleware."""

from datetime import datetime, timedelta
from itertools import count
from statistics import median

from django.core.cache import cache
from django.test import Client, override_settings
from django.urls import path
from rest_framework.decorators import api_view, authentication_classes, permission_classes, throttle_classes
from rest_framework.response import Response

from compliance import urls
from compliance.accounts.models import SentMail
from compliance.accounts.services import issue_token
from tests.benchmarks.measuring import medians, report, timed
from tests.cases import cleaning

HOST = {"Host": "localhost"}


@api_view(["POST"])
@authentication_classes([])
@permission_classes([])
@throttle_classes([])
def bare_insert(request):
    return Response({"id": SentMail.objects.create(user_id=request.data["user"], key=request.data["key"]).id}, 201)


urlpatterns = [path("bare/", bare_insert), *urls.urlpatterns]


@override_settings(ROOT_URLCONF=__name__)
def adding_a_record(region):
    client = Client(headers=HOST | {"Authorization": f"Bearer {issue_token(user=region.farmer, name='Benchmark')}"})

    def post(url, data):
        assert client.post(url, data, "application/json").status_code == 201

    minutes = count()

    def one_round(*, queues_a_job):
        if queues_a_job:
            cache.clear()
        number = next(minutes)
        record = cleaning((datetime.fromisoformat("2026-01-01T00:00") + timedelta(minutes=number)).isoformat())
        bare = {"user": region.farmer.id, "key": str(number)}
        return timed(post, f"/api/v1/stables/{region.originals[0].id}/records/", record), timed(post, "/bare/", bare)

    for what, queues_a_job in (("that shares a waiting job", False), ("and queue a job for it", True)):
        rounds = (one_round(queues_a_job=queues_a_job) for _ in range(300))
        report(f"Add one record {what}, beside a bare DRF insert", *medians(rounds), "at most 3")


def page_times(region):
    farmer, inspector = Client(headers=HOST), Client(headers=HOST)
    farmer.force_login(region.farmer)
    inspector.force_login(region.inspector)

    def get(client, url):
        assert client.get(url).status_code == 200

    pages = {
        "Dashboard": (farmer, "/farms/"),
        "Calendar": (farmer, region.originals[1].get_absolute_url()),
        "Work list": (inspector, "/work-list/"),
    }
    return {name: median(timed(get, *page) for _ in range(41)) for name, page in pages.items()}
