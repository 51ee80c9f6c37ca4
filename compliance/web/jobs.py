"""Queueing a job. It is only a hint: if the broker is away, a sweep finds the work later."""

import logging
from collections import defaultdict
from collections.abc import Callable
from threading import Lock, Thread
from typing import Any

from celery import Task
from django.core.cache import cache
from django.db import connection
from kombu.exceptions import OperationalError
from redis.exceptions import RedisError

from compliance.web.cache import ForgivingRedisCache

logger = logging.getLogger(__name__)

IN_THE_BACKGROUND = 9
"""The priority of bulk work. On Redis it waits for any job that a user is waiting for."""

_under_way: defaultdict[object, Lock] = defaultdict(Lock)


def queue(task: "Task[[str], None]", about: object, **options: Any) -> None:
    if ForgivingRedisCache.is_away():
        return
    try:
        task.apply_async((str(about),), retry=False, **options)
    except (OperationalError, RedisError) as error:
        logger.warning("A job could not be queued, and waits for the sweep: %s", error)


def queue_once(task: "Task[[str], None]", about: object, *, key: str, seconds: float, **options: Any) -> None:
    """Queue a job, and no other under that key until it is deleted or the seconds have passed."""
    if cache.add(key, True, seconds):
        queue(task, about, **options)


def aside(work: Callable[[], None]) -> None:
    """Wait for another server in a thread, so that the worker goes on to its next job. A process runs one at a time."""

    def run() -> None:
        try:
            work()
        except Exception:
            logger.exception("%s failed", work.__name__)
        finally:
            connection.close()
            _under_way[work].release()

    if _under_way[work].acquire(blocking=False):
        Thread(target=run, name=work.__name__, daemon=True).start()
