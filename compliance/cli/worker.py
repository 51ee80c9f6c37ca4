"""`stalboek worker`: a Celery worker on Redis."""

import argparse

from celery.signals import worker_ready
from django.conf import settings

from compliance.cli.startup import keep_from_the_collector, require_redis, signing_key, start


def run(options: argparse.Namespace) -> None:
    require_redis("A worker")
    start(demo=options.demo)
    signing_key()
    from compliance.assessments.tasks import sweep
    from compliance.celery import app

    worker_ready.connect(lambda **_: sweep.delay(), weak=False)
    print(f"Taking jobs from the queue {settings.CELERY_TASK_DEFAULT_QUEUE}")
    arguments = ["--quiet", "worker", f"--concurrency={options.concurrency}", "--without-mingle", "--without-gossip"]
    keep_from_the_collector()
    app.worker_main(arguments if options.no_sweep else [*arguments, "--beat"])
