"""The first start and a later one. Run with `python -m benchmarks.start`, on a quiet machine."""

import os
import shutil
import subprocess
import tempfile
import time
from argparse import ArgumentParser
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median

from benchmarks.measuring import machine, report
from tests.calling import Caller
from tests.installation import ROOT, Installation, wait_until


@contextmanager
def empty(**env: str) -> Iterator[Installation]:
    with tempfile.TemporaryDirectory() as folder, Installation(folder, "", REDIS_URL="", **env) as lims:
        lims.env.pop("PYTHONDONTWRITEBYTECODE", None)
        yield lims


def visit(lims: Installation) -> tuple[float, float, float]:
    """Seconds to the sign-in page, to the worked certificate's page and PDF, and to the complete demo."""
    start = time.perf_counter()
    lims.serve("--demo")
    browser = Caller(lims.address)
    assert browser.get("/sign-in/").status == 200
    sign_in = time.perf_counter() - start
    browser.sign_in("quality", "kelvin-demo")

    def issued() -> list[dict[str, str]]:
        time.sleep(0.1)
        return [one for one in browser.api("certificates/?search=TT-4711").json()["results"] if one["pdf_ready"]]

    (worked,) = wait_until(issued)
    assert b"TT-4711" in browser.get(f"/certificates/{worked['id']}/").content
    assert browser.get(f"/certificates/{worked['id']}/pdf/").content.startswith(b"%PDF")
    certificate = time.perf_counter() - start
    wait_until(lambda: time.sleep(0.4) or "demo_percent" not in browser.get("/healthz").json(), 900)
    complete = time.perf_counter() - start
    lims.kill()
    return sign_in, certificate, complete


def build(**env: str) -> tuple[float, float]:
    """The seconds of `lims demo`, on the clock and of the processors."""
    with empty(**env) as lims:
        lims.run("check")  # Python compiles what it has not yet
        start, used = time.perf_counter(), sum(os.times()[2:4])
        done = lims.run("demo")
        assert done.returncode == 0, done.stderr
        return time.perf_counter() - start, sum(os.times()[2:4]) - used


@contextmanager
def checkout(commit: str) -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True, check=True).stdout
        subprocess.run(["tar", "x"], cwd=folder, input=archive, check=True)
        yield Path(folder)


def newcomer() -> None:
    with checkout("HEAD") as folder, empty(UV_CACHE_DIR=str(folder / "cache"), PIP_NO_CACHE_DIR="1") as lims:
        start = time.perf_counter()
        subprocess.run([folder / "scripts/setup", "--run-only"], env=lims.env, capture_output=True, check=True)
        installed = time.perf_counter() - start
        lims.program = str(folder / ".venv/bin/lims")
        sign_in, certificate, _complete = visit(lims)
    report("`scripts/run --demo` in a new clone, with nothing cached: installed", installed, "s")
    report("  to the sign-in page", installed + sign_in, "s")
    report("  to the worked certificate", installed + certificate, "s")


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--against", metavar="COMMIT", help="also time that commit's `lims demo`")
    parser.add_argument("--install", action="store_true", help="also time a new clone, which needs the network")
    parser.add_argument("--runs", type=int, default=3)
    asked = parser.parse_args()
    print(machine())
    firsts, laters = [], []
    for _run in range(asked.runs):
        with empty() as lims:
            firsts.append(visit(lims))
            laters += [visit(lims) for _again in range(3)]
    first, later = ([median(times) for times in zip(*runs, strict=True)] for runs in (firsts, laters))
    report("A later start: to the sign-in page", later[0], "s")
    report("  to the worked certificate and its PDF", later[1], "s")
    report("From an empty data folder: to the sign-in page", first[0], "s")
    report("  to the worked certificate and its PDF", first[1], "s")
    report("  that, over a later start", first[1] / later[1], "", 5)
    report("  to the complete demo", first[2], "s")

    own, theirs = [], []
    with checkout(asked.against or "HEAD") as folder:
        for compiled in ROOT.glob("lims/locale/*/*/*.mo"):
            shutil.copy(compiled, folder / compiled.relative_to(ROOT))
        for _run in range(asked.runs):
            own.append(build())
            theirs += [build(PYTHONPATH=str(folder))] if asked.against else []
    for place, what in enumerate(("`lims demo`", "  of the processors")):
        report(what, median(run[place] for run in own), "s")
        if theirs:
            other = median(run[place] for run in theirs)
            report(f"    at {asked.against}", other, "s")
            report("    the ratio", median(run[place] for run in own) / other, "", None if place else 0.5)
    if asked.install:
        newcomer()


if __name__ == "__main__":
    main()
