import os
from datetime import datetime, timedelta
from http.client import HTTPException
from itertools import count
from threading import Event, Thread
from uuid import uuid4

from compliance.logbook import chain
from tests.cases import cleaning

IS_LONG = os.environ.get("STALBOEK_FAULTS") == "long"
FIRST = datetime.fromisoformat("2025-04-01T00:00+00:00")


class Writers:
    """Clients that log as fast as they can, and send a record again until it is acknowledged."""

    def __init__(self, installation, stable, number=4):
        self.installation, self.stable = installation, stable
        self.acknowledged, self.failures, self._minutes, self._stop = [], [], count(), Event()
        self._threads = [Thread(target=self._write, daemon=True) for _ in range(number)]

    def __enter__(self):
        for thread in self._threads:
            thread.start()
        return self

    def __exit__(self, *_):
        self._stop.set()
        for thread in self._threads:
            thread.join(60)

    def check_the_logbook(self):
        """Each acknowledged record is there once and nothing else is, the chain holds, and the figure catches up."""
        links = []
        for page in count(1):
            answer = self.installation.call("GET", f"{self.stable}/entries/?page_size=1000&page={page}")[1]
            links += answer["results"]
            if not answer["next"]:
                break
        assert sorted(link["entry"]["id"] for link in links[1:]) == sorted(self.acknowledged)
        assert (
            chain.first_break(self.stable.removeprefix("stables/"), [(one["entry"], one["hash"]) for one in links])
            is None
        )
        assert self.installation.assessment(self.stable)["last_entry"] == len(links)

    def _write(self):
        while not self._stop.is_set():
            record = cleaning((FIRST + timedelta(minutes=next(self._minutes))).isoformat()) | {"id": str(uuid4())}
            while (outcome := self._send(record)) not in (200, 201):
                self.failures.append(outcome)
                Event().wait(0.05)
            self.acknowledged.append(record["id"])

    def _send(self, record):
        try:
            return self.installation.call("POST", f"{self.stable}/records/", record)[0]
        except (HTTPException, OSError):
            return "no answer"
