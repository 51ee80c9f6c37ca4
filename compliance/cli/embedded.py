"""The Celery worker that runs inside the server when there is no Redis."""

import sys
from collections.abc import Iterable
from threading import Event, Thread
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from celery.beat import Scheduler, Service
from celery.signals import task_postrun, task_prerun

from compliance.assessments.tasks import assess_stable, sweep
from compliance.celery import app
from compliance.files.tasks import sweep_imports
from compliance.inspections.tasks import screen_stable

# Longer than the requests under way and a job take together. Once others join in, the job crawls, and more clients ask.
GIVES_WAY_SECONDS = 1


def start_worker() -> None:
    """The threads die with the server. That loses nothing: the next start-up sweeps."""
    # Without a prefetch limit: outside an event loop, Celery lifts one only every two seconds.
    worker = app.WorkController(pool_cls="solo", prefetch_multiplier=0, without_mingle=True, without_gossip=True)
    Thread(target=worker.start, name="Worker", daemon=True).start()
    Thread(target=Service(app, scheduler_cls=Scheduler).start, name="Beat", daemon=True).start()
    sweep.delay()
    sweep_imports.delay()
    # Each query hands the interpreter over. At the usual 5 ms, a request would crawl beside a job that calculates.
    sys.setswitchinterval(0.0005)


def giving_way_to_assessments(application: WSGIApplication) -> WSGIApplication:
    """Python runs one thread at a time. Clients that keep asking for a result would keep the worker from making it."""
    not_assessing = Event()
    not_assessing.set()
    # There is one worker, so an assessment also waits for the screenings ahead of it.
    for task in (assess_stable, screen_stable):
        task_prerun.connect(lambda **_: not_assessing.clear(), sender=task, weak=False)
        task_postrun.connect(lambda **_: not_assessing.set(), sender=task, weak=False)

    def answer(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        if environ["REQUEST_METHOD"] == "GET" and environ["PATH_INFO"] != "/healthz":
            not_assessing.wait(GIVES_WAY_SECONDS)
        return application(environ, start_response)

    return answer
