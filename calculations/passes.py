"""A year of cleaning passes as a few arrays. They are nearly all of a logbook, and few are ever looked at singly."""

import json
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Self
from uuid import UUID

import numpy as np
from numpy.typing import NDArray

from calculations.records import Record
from calculations.times import Moment, from_micros, to_micros
from calculations.vocabulary import Kind, Method

METHODS = (Method.SCRAPER, Method.ROBOT, Method.WATER, Method.MANUAL)
ROW = np.dtype([("instant", "<i8"), ("volume", "<u4"), ("id", "S16"), ("method", "u1")])


@dataclass(frozen=True, eq=False)
class Passes:
    """This holds passes whose ids are UUIDs. Their notes are left out, as no result depends on those."""

    rows: NDArray[np.void]
    """They are sorted by their fields. `volume` is a position in `volumes`."""
    volumes: tuple[Decimal, ...]
    """The distinct litres per m², in rising order."""

    @classmethod
    def of(cls, records: Iterable[Record]) -> Self:
        return cls(np.empty(0, ROW), ()).adding(records)

    @classmethod
    def from_bytes(cls, packed: bytes) -> Self:
        volumes, rows = packed.split(b"\n", 1)
        return cls(np.frombuffer(rows, ROW), tuple(map(Decimal, json.loads(volumes))))

    def to_bytes(self) -> bytes:
        return json.dumps(list(map(str, self.volumes))).encode() + b"\n" + self.rows.tobytes()

    def adding(self, records: Iterable[Record]) -> Self:
        new = [(record, record.litres_per_m2 or Decimal(0)) for record in records]
        if not new:
            return self
        volumes = sorted({*self.volumes, *(litres for _, litres in new)})
        position = {litres: index for index, litres in enumerate(volumes)}
        old = self.rows.copy()
        old["volume"] = np.array([position[litres] for litres in self.volumes], np.uint32)[old["volume"]]
        added = [
            (to_micros(record.start.instant), position[litres], _id_of(record), METHODS.index(record.method))
            for record, litres in new
        ]
        rows = np.concatenate([old, np.array(added, ROW)])
        return type(self)(rows[np.lexsort((rows["id"], rows["volume"], rows["instant"]))], tuple(volumes))

    def without(self, ids: Collection[UUID]) -> Self:
        gone = np.isin(self.rows["id"], np.array([one.bytes for one in ids], "S16"))
        return replace(self, rows=self.rows[~gone])

    def with_water(self) -> Self:
        has_water = np.array(list(map(bool, self.volumes)), np.bool_)
        return replace(self, rows=self.rows[has_water[self.rows["volume"]]])

    def last_at_each_instant(self, methods: Iterable[Method]) -> NDArray[np.intp]:
        """Return the positions of the passes by some methods.

        Of those at one instant, the one with the larger volume.
        """
        is_wanted = np.array([method in methods for method in METHODS])
        positions = np.flatnonzero(is_wanted.take(self.rows["method"]))
        instants = self.rows["instant"][positions]
        return positions[np.append(instants[:-1] != instants[1:], True)] if len(positions) else positions

    def records(self, positions: NDArray[np.intp] | slice = slice(None)) -> list[Record]:
        return [
            Record(
                Kind.CLEANING,
                Moment(from_micros(instant)),
                method=METHODS[method],
                litres_per_m2=self.volumes[volume] if METHODS[method] == Method.WATER else None,
                id=_as_text(uuid),
            )
            for instant, volume, uuid, method in self.rows[positions].tolist()
        ]


def _as_text(uuid: bytes) -> str:
    """Several times quicker than through a `UUID`. numpy has dropped trailing zero bytes."""
    digits = uuid.hex().ljust(32, "0")
    return f"{digits[:8]}-{digits[8:12]}-{digits[12:16]}-{digits[16:20]}-{digits[20:]}"


def _id_of(record: Record) -> bytes:
    """A pass that is only supposed has none."""
    return UUID(record.id).bytes if record.id else bytes(16)
