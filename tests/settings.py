"""The product's settings, in a data folder of their own. A developer's own DATABASE_URL is never touched."""

import atexit
import os
import shutil
import tempfile

os.environ["LIMS_HOME"] = tempfile.mkdtemp(prefix="lims-tests-")
atexit.register(shutil.rmtree, os.environ["LIMS_HOME"], ignore_errors=True)
os.environ["DATABASE_URL"] = os.environ.get("TEST_DATABASE_URL", "")
os.environ["EMAIL_HOST"] = ""
os.environ["LIMS_API_RATE"] = "100000/second"
os.environ["REDIS_URL"] = os.environ.get("TEST_REDIS_URL", "")

from lims.settings import *  # noqa: E402, F403
from lims.settings import DATABASES, LIMS_HOME  # noqa: E402

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # or each test client would index every static file
if "sqlite" in DATABASES["default"]["ENGINE"]:
    DATABASES["default"]["TEST"] = {"NAME": str(LIMS_HOME / "test.sqlite3")}  # a file, which threads can share
else:
    DATABASES["default"]["TEST"] = {"NAME": f"lims_test_{os.getpid()}"}  # runs side by side must not share one
