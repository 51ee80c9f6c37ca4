"""`stalboek worker`: a Celery worker on Redis."""

import argparse
import os

from celery.signals import worker_ready
from django.conf import settings

from compliance.cli.errors import UsageError
from compliance.cli.startup import signing_key, start


def run(options: argparse.Namespace) -> None:
    if not os.environ.get("REDIS_URL"):
        raise UsageError("A worker needs REDIS_URL. Without Redis, `stalboek serve` runs the jobs itself.")
    start(demo=options.demo)
    signing_key()
    from compliance.assessments.tasks import sweep
    from compliance.celery import app

    worker_ready.connect(lambda **_: sweep.delay(), weak=False)
    print(f"Taking jobs from the queue {settings.CELERY_TASK_DEFAULT_QUEUE}")
    arguments = ["--quiet", "worker", f"--concurrency={options.concurrency}", "--without-mingle", "--without-gossip"]
    app.worker_main(arguments if options.no_sweep else [*arguments, "--beat"])
