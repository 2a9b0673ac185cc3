"""Puts the clock ahead in every Python process that has this folder on its path, as `scripts/test` arranges."""

import os
import time
from contextlib import suppress

with suppress(ImportError):  # the environments that the tests install
    import time_machine

    time_machine.travel(time.time() + 86400 * int(os.environ["TEST_DAYS_AHEAD"])).start()
    time.time()  # it runs on from its first reading
