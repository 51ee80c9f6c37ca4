"""Python loads this into every process that a test starts, so that it keeps the tests' time."""

import os
import sys
import time
from importlib import import_module

# time-machine imports pytest if it can, which would slow down every command.
sys.modules["pytest"] = None
import_module("time_machine").travel(time.time() + float(os.environ["TEST_CLOCK_AHEAD"])).start()
time.time()  # The clock starts to run when it is first read.
del sys.modules["pytest"]
