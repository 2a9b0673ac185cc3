"""An empty installation in a temporary folder. Import it before any model."""

import atexit
import os
import shutil
import tempfile

import django

_home = tempfile.mkdtemp(prefix="lims-benchmark-")
atexit.register(shutil.rmtree, _home, ignore_errors=True)
os.environ.update(LIMS_HOME=_home, DATABASE_URL="", REDIS_URL="", EMAIL_HOST="", DJANGO_SETTINGS_MODULE="lims.settings")
django.setup()

from lims.schema import migrate  # noqa: E402

migrate()
