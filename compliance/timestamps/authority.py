"""The timestamp authority, if one is set. One that has just failed is left alone for a while."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from typing import TYPE_CHECKING

from django.conf import settings
from django.utils import timezone

from compliance.timestamps.models import Outage

if TYPE_CHECKING:
    from pyhanko.sign.timestamps import TimeStamper

logger = logging.getLogger(__name__)

TIMEOUT_SECONDS = 3
SWEEPS_LEFT_ALONE = 15


class AuthorityIsDown(Exception):
    pass


def is_worth_asking() -> bool:
    recently = timezone.now() - timedelta(seconds=SWEEPS_LEFT_ALONE * settings.SWEEP_SECONDS)
    return bool(settings.TSA_URL) and not Outage.objects.filter(failed_at__gt=recently).exists()


@contextmanager
def asking() -> Iterator["TimeStamper"]:
    # Here, since every command imports the tasks, and pyHanko takes a third of a second to load.
    from compliance.timestamps.client import CheckedTimeStamper

    try:
        yield CheckedTimeStamper(settings.TSA_URL, timeout=TIMEOUT_SECONDS)
    except OSError as error:
        # The error's cause is left out, as it repeats the address, which may hold a password.
        logger.warning("The timestamp authority failed: %s", error.args[0])
        Outage.objects.update_or_create(id=1)
        raise AuthorityIsDown(error.args[0]) from None
    Outage.objects.all().delete()
