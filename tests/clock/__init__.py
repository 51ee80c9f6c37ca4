"""Every run starts on the same morning, whatever the real date: in pytest, in what it starts, and in the browser."""

import os
import time
from datetime import UTC, datetime
from pathlib import Path

import time_machine

MORNING = datetime(2026, 6, 15, 8, tzinfo=UTC)
AHEAD = MORNING.timestamp() - time.time()
BROWSER_SCRIPT = f"{{ const real = Date.now; Date.now = () => Math.round(real() + {1000 * AHEAD}); }}"


def start():
    time_machine.travel(time.time() + AHEAD).start()
    time.time()  # The clock starts to run when it is first read.


def for_a_process():
    path = os.pathsep.join(filter(None, [str(Path(__file__).parent), os.getenv("PYTHONPATH")]))
    return {"TEST_CLOCK_AHEAD": str(AHEAD), "PYTHONPATH": path} if time_machine.escape_hatch.is_travelling() else {}
