import gc
import os
from argparse import ArgumentParser
from pathlib import Path
from wsgiref.types import WSGIApplication

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError
from django.core.wsgi import get_wsgi_application
from django.db import connections
from django.template.loader import get_template
from django.urls import reverse
from django.utils import translation

from lims.console import greeting
from lims.schema import check_key, migrate


def _warm_up() -> None:
    """Once, so that no process makes its first visitors wait for it."""
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            reverse("home")
            reverse("api:search")
    base = Path(get_template("ui/base.html").origin.name).parents[1]  # type: ignore[attr-defined]
    for path in [*base.rglob("*.html"), *base.rglob("*.svg")]:
        get_template(path.relative_to(base).as_posix())


class Command(BaseCommand):
    help = "Migrates, and serves with several processes (gunicorn). It needs `lims worker` beside it."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--host", default="127.0.0.1")
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument("--processes", type=int, default=min(2 * (os.cpu_count() or 1), 12))

    def handle(self, *args: str, host: str, port: int, processes: int, **options: object) -> None:
        from gunicorn.app.base import BaseApplication

        if not settings.REDIS_URL:
            raise CommandError("Several processes need REDIS_URL. On one PC, use `lims serve`.")
        migrate()
        check_key()
        self.stdout.write(greeting(settings.LIMS_URL))
        self.stdout.flush()
        connections.close_all()
        chosen = {
            "bind": f"[{host}]:{port}" if ":" in host else f"{host}:{port}",
            "workers": processes,
            "threads": 2,
            "preload_app": True,
            "control_socket_disable": True,
        }

        class Server(BaseApplication):
            def load_config(self) -> None:
                for name in chosen.keys() & self.cfg.settings.keys():
                    self.cfg.set(name, chosen[name])

            def load(self) -> WSGIApplication:
                application = get_wsgi_application()
                _warm_up()
                gc.freeze()  # so that the processes go on sharing what is loaded
                return application

        Server().run()
