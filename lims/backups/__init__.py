"""A backup is a gzipped tar of JSON rows, so that it opens on either database and in any later release.

In order: `manifest.json`, `rows/<app.model>/<n>.json`, `files/…`, `keys/…`, `witness/…` and `end.json`.
"""

from dataclasses import dataclass
from typing import Any

from django.apps.registry import Apps
from django.db.models import Model

FORMAT = 1
# Sessions and sign-in attempts are of no use later, and Django makes the others anew.
_LEFT_OUT = {"auth", "axes", "contenttypes", "sessions"}


class BackupError(Exception):
    pass


@dataclass(frozen=True)
class Manifest:
    format: int
    version: str
    made_at: str
    migrations: list[tuple[str, str]]  # whose models the rows are of


@dataclass(frozen=True)
class Rows:
    columns: list[str]
    rows: list[Any]


@dataclass
class Counts:
    rows: int = 0
    files: int = 0


def kept_models(apps: Apps) -> list[type[Model]]:
    return [model for model in apps.get_models() if model._meta.app_label not in _LEFT_OUT and not model._meta.proxy]
