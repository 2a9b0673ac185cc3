"""Runs inside an installation: asks for every list and record page, the search and the dashboards."""

import gc
import json
import time
from collections.abc import Iterator
from typing import Any

from django.apps import apps
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import resolve, reverse

from laboratory.models import User
from tests.lims.addresses import routes

_SEARCHES = ["/search/?q=COPY-271", "/search/?q=works", "/jobs/?q=COPY-271", "/certificates/?q=Customer+017"]
_STAFF = [*_SEARCHES, "/", "/readiness/", "/jobs/?page=40", "/jobs/?state=open", "/jobs/?sort=customer__name"]
_OTHERS = {
    "technician": ["/", "/jobs/new/", "/requests/walk-in/"],
    "signatory": ["/"],
    "customer": ["/", "/certificates/", "/items/", "/requests/"],
}


def _addresses() -> Iterator[str]:
    """Of each kind of record, the first and the last that the demo made."""
    models = {model._meta.model_name: model for model in apps.get_models()}
    for name, arguments in routes().items():
        kind = name.removeprefix("api:").partition("-")[0]
        if name.endswith("-list") and not arguments:
            yield reverse(name)
        elif name.endswith("-detail") and not name.startswith("api:"):
            model = models["instrument" if kind == "item" else kind]
            own = model._default_manager.filter(pk__lt=10_000).order_by("pk")
            yield from {reverse(name, args=[one.pk]): None for one in (own.first(), own.last()) if one}


def pages() -> Iterator[tuple[Client, str, str]]:
    for username, addresses in {"quality": [*_STAFF, *_addresses()], **_OTHERS}.items():
        client = Client(SERVER_NAME="localhost")
        client.force_login(User.objects.get(username=username))
        yield from ((client, username, url) for url in addresses if client.get(url).status_code == 200)


def _use(database: str) -> None:
    connection.close()
    connection.settings_dict["NAME"] = database


def measure(*databases: str, rounds: int = 4, repeats: int = 5) -> None:
    """Prints, for each page and database, the number of queries and the times. The databases take turns."""
    asked, found = {}, dict[str, dict[str, Any]]()
    for database in databases:
        _use(database)
        asked[database] = list(pages())
    gc.freeze()  # as the servers do
    for database in databases * rounds:
        _use(database)
        for client, username, url in asked[database]:
            with CaptureQueriesContext(connection) as queries:
                client.get(url)
            own = found.setdefault(f"{username} {url}", {}).setdefault(database, {"queries": len(queries), "ms": []})
            own["queries"] = min(own["queries"], len(queries))  # once a minute, a session notes that it is in use
            own["is_list"] = str(resolve(url.partition("?")[0]).url_name).endswith("-list")
            for _repeat in range(repeats):
                start = time.perf_counter()
                client.get(url)
                own["ms"].append(1000 * (time.perf_counter() - start))
    print(json.dumps(found))


def export(kind: str) -> None:
    client = Client(SERVER_NAME="localhost")
    client.force_login(User.objects.get(username="quality"))
    answer = client.get(f"/jobs/?export={kind}")
    assert answer.status_code == 200 and sum(map(len, answer))
