from contextlib import suppress

from compliance.celery import app
from compliance.timestamps import services
from compliance.timestamps.authority import AuthorityIsDown


@app.task
def stamp_logbooks() -> None:
    with suppress(AuthorityIsDown):
        if services.is_due():
            services.stamp_heads()
