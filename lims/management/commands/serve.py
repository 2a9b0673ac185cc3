import gc
import os
import socket
from argparse import ArgumentParser
from wsgiref.types import WSGIApplication

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError
from django.core.wsgi import get_wsgi_application
from waitress import create_server

from laboratory.models import Laboratory
from lims import demo as demos
from lims.celery import start_worker_thread
from lims.console import greeting
from lims.demo.building import Build
from lims.schema import check_key, migrate

_EVERY_ADDRESS = ("0.0.0.0", "::")


def _start_worker() -> None:
    if not settings.REDIS_URL:
        start_worker_thread()


class Command(BaseCommand):
    help = "Migrates and serves."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--demo", action="store_true", help="fill an empty installation with the demo, while serving"
        )
        parser.add_argument("--host", default="127.0.0.1")
        parser.add_argument("--port", type=int, default=8000)

    def handle(self, *args: str, demo: bool, host: str, port: int, **options: object) -> None:
        settings.ALLOWED_HOSTS += [socket.gethostname()] if host in _EVERY_ADDRESS else [host]
        application = get_wsgi_application()
        build = Build(self._say) if (demo and demos.is_empty()) or demos.is_unfinished() else None
        try:
            self._serve(application, build, demo, host, port)
        finally:
            if build:
                build.close()

    def _serve(self, application: WSGIApplication, build: Build | None, demo: bool, host: str, port: int) -> None:
        try:
            server = create_server(
                build.around(application) if build else application,
                host=host,
                port=port,
                threads=32 if build else 8,  # changes wait for the demo, and must not hold up the pages
                ident="",
                max_request_body_size=128 << 20,
                clear_untrusted_proxy_headers=not settings.LIMS_HTTPS,
            )
        except (OSError, ValueError) as error:
            raise CommandError(f"Cannot listen on {host}:{port}: {error}. Try another --port.") from None
        migrate()
        check_key()
        shown = "127.0.0.1" if host in _EVERY_ADDRESS else f"[{host}]" if ":" in host else host
        address = f"http://{shown}:{getattr(server, 'effective_port', port)}"
        if not os.environ.get("LIMS_URL"):
            settings.LIMS_URL_IS_CHOSEN = False
            settings.LIMS_URL = address.replace(shown, socket.gethostname()) if host in _EVERY_ADDRESS else address
        if build:
            demos.begin()
        elif demo and not Laboratory.objects.filter(is_demo=True).exists():
            raise CommandError(f"The installation in {settings.LIMS_HOME} is not empty. The demo needs one of its own.")
        else:
            _start_worker()
        self._say(greeting(address))
        if build:
            build.run_behind(address, then=_start_worker)
        gc.freeze()  # what is loaded stays, and the collector need not walk it while people wait
        server.run()

    def _say(self, text: str) -> None:
        self.stdout.write(text)
        self.stdout.flush()
