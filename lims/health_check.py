"""`lims alive`: a container's health check. It starts no Django, so that it is cheap."""

import os
import tempfile
import time
from argparse import ArgumentParser
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

_SILENT_FOR_S = 60


def _sign(service: str) -> Path:
    return Path(tempfile.gettempdir(), f"lims-{service}-{getattr(os, 'getuid', str)()}.alive")


def show_life(service: str) -> None:
    _sign(service).touch()
    os.utime(_sign(service), (time.time(),) * 2)  # by the clock that will judge it, and not the file system's


def check(arguments: list[str]) -> str | None:
    """What is wrong, if anything."""
    parser = ArgumentParser("lims alive", description="Exits with 1 unless that service runs on this machine.")
    parser.add_argument("service", choices=["web", "worker", "beat"])
    parser.add_argument("--port", type=int, default=8000)
    asked = parser.parse_args(arguments)
    try:
        if asked.service == "web":
            build_opener(ProxyHandler({})).open(f"http://127.0.0.1:{asked.port}/healthz", timeout=10).close()
        elif time.time() - _sign(asked.service).stat().st_mtime > _SILENT_FOR_S:
            return f"The {asked.service} has been silent for over a minute."
    except OSError as error:
        return f"The {asked.service} does not answer: {error}"
    return None
