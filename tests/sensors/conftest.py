from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

import pytest
from rest_framework.test import APIClient

from tests.sensors.networks import EUI, chirpstack


@dataclass
class Contact:
    network: APIClient
    clock: object
    id: str
    counter: int = 0

    def deliver(self, message):
        query, body = message
        return self.network.post(f"/api/v1/uplinks/{query}", body, format="json")

    def message(self, when, is_open, *, lost=0, **payload):
        self.counter += 1 + lost
        return chirpstack(utc(when), self.counter, {"DOOR_OPEN_STATUS": int(is_open), **payload})

    def says(self, when, is_open, **more):
        self.clock.move_to(utc(when) + timedelta(seconds=1))
        assert self.deliver(self.message(when, is_open, **more)).json() == {"sensors": 1}


def utc(when):
    """Of a time in the summer of 2026, in Brussels."""
    return datetime.fromisoformat(f"2026-{when}+02:00").astimezone(UTC)


@pytest.fixture
def contact(api, farm, logbook, clock):
    def watching(what):
        token = api.post(f"/api/v1/farms/{farm.id}/networks/", {"name": "Mast"}).json()["token"]
        sensor = api.post(f"{logbook.api}/sensors/", {"dev_eui": EUI.upper(), "watches": what}).json()
        return Contact(APIClient(headers={"Authorization": f"Bearer {token}"}), clock, sensor["id"])

    return watching
