"""Farmers for the browser tests."""

from copy import copy
from datetime import datetime, timedelta

from calculations.times import DEFAULT_ZONE
from tests.cases import grazing
from tests.farm import DAIRY


def now():
    return datetime.now(DEFAULT_ZONE).replace(microsecond=0)


def ago(**duration):
    return datetime.fromtimestamp(now().timestamp() - timedelta(**duration).total_seconds(), DEFAULT_ZONE)


class Farmer:
    def __init__(self, server, email, token):
        self.email, self.api = email, copy(server)
        self.api.token = token

    def with_stable(self, enrolment=DAIRY, *, grazed_before=True):
        self.stable = self.api.new_stable(enrolment, now().year)
        if grazed_before and enrolment["measure"] == "daily_grazing":
            self.log(grazing(ago(days=3, hours=6).isoformat(), ago(days=3).isoformat(), herd=90, out=88, sick_bay=2))
        return self

    def with_farm(self, enrolment, names, year=None):
        """Return a farmer for each of its stables."""
        self.farm, keepers = self.api.call("POST", "farms/", {"name": "Farm"})[1]["id"], []
        for name in names:
            keepers.append(keeper := copy(self))
            keeper.stable = f"stables/{self.api.call('POST', 'stables/', {'farm': self.farm, 'name': name})[1]['id']}"
            assert self.api.call("PUT", f"{keeper.stable}/years/{year or now().year}/", enrolment)[0] == 201
        return keepers

    def log(self, record):
        status, answer = self.api.call("POST", f"{self.stable}/records/", record)
        assert status == 201, answer
        return answer

    def records(self):
        return self.api.call("GET", f"{self.stable}/records/")[1]["results"]

    def actions(self):
        """What was done to records after the set-up's own."""
        entries = [link["entry"] for link in self.api.call("GET", f"{self.stable}/entries/")[1]["results"]]
        return [f"{entry['action']} {entry['kind']}" for entry in entries if entry["origin"]["channel"] == "form"]
