"""A server with 3,000 and 30,000 jobs. Run with `python -m benchmarks.server`. It takes a quarter of an hour.

It makes its databases, 6 GB in all, in the PostgreSQL that TEST_DATABASE_URL names, and starts a Redis of its own.
"""

import json
import os
import subprocess
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path
from statistics import median, quantiles

from benchmarks import load
from benchmarks.measuring import machine, report
from tests.installation import ROOT, Installation, wait_until
from tests.server.services import Redis, free_port, listens


def p95(values: list[float]) -> float:
    return quantiles(values, n=20, method="inclusive")[-1]


def cost(lims: Installation, *arguments: str) -> tuple[float, float]:
    """A command's seconds, and its peak memory in MB."""
    start = time.perf_counter()
    process = subprocess.Popen([lims.program, *arguments], env=lims.env, cwd=ROOT, stdout=subprocess.DEVNULL)
    _pid, status, usage = os.wait4(process.pid, 0)
    assert status == 0, arguments
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def growth(what: str, few: Installation, many: Installation, *arguments: str) -> None:
    """`many` has ten times the jobs."""
    idle = cost(few, "check")[0]
    (short, small), (long, large) = cost(few, *arguments), cost(many, *arguments)
    report(what, long, "s")
    report("  its time beyond starting, over that at a tenth of the jobs", (long - idle) / (short - idle), "×", 13)
    report(f"  its peak memory of {large:.0f} MB, over that", large / small, "×", 1.3)


def pages(few: Installation, many: Installation) -> None:
    found = json.loads(few.call("benchmarks.pages", f"measure({few.database!r}, {many.database!r})"))
    pairs = {page: (own[few.database], own[many.database]) for page, own in found.items()}
    slow = {page: p95(large["ms"]) for page, (_small, large) in pairs.items()}
    ratios = {page: median(large["ms"]) / median(small["ms"]) for page, (small, large) in pairs.items()}
    for what, figures, unit, most in (
        ("p95 at 30,000", slow, "ms", 100),
        ("median, over that at 3,000", ratios, "×", 1.3),
    ):
        report(f"The middle one of {len(figures)} pages: {what}", median(figures.values()), unit, most)
        for rank, page in enumerate(sorted(figures, key=figures.__getitem__, reverse=True)):
            if figures[page] > most or rank < 3:
                report(f"  {page}", figures[page], unit, most)
    report("Pages whose number of queries grows", sum(a["queries"] < b["queries"] for a, b in pairs.values()), "", 0)
    report("Most queries for a list", max(b["queries"] for _a, b in pairs.values() if b["is_list"]), "", 12)


def under_load(lims: Installation) -> None:
    seed, port = lims.call("benchmarks.filling", "prepare_load()"), free_port()
    with Redis(["redis-server", "--save", ""]) as redis:
        lims.env["REDIS_URL"] = redis.url
        lims.start("web", "--port", str(port)), lims.start("worker")
        wait_until(lambda: listens(port))
        answers = load.work(f"http://127.0.0.1:{port}", seed)
        lims.kill()
    report(f"36 people for a minute: errors in {len(answers)} requests", sum(s >= 400 for s, _ms in answers), "", 0)
    report("  p95", p95([ms for _status, ms in answers]), "ms", 300)


def start_up(lims: Installation) -> float:
    start = time.perf_counter()
    lims.serve()
    assert load.Caller(lims.address).get("/sign-in/").status == 200
    lims.kill()
    return time.perf_counter() - start


def main() -> None:
    print(machine())
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        url = os.environ.get("TEST_DATABASE_URL", "postgres:///postgres")
        lims = stack.enter_context(Installation(folder, url, REDIS_URL=""))
        assert lims.run("demo").returncode == 0
        original = ", ".join(lims.call("benchmarks.filling", "make_original()").split())
        sizes, done = {}, 0
        for size in (300, 3000, 30000):
            lims = sizes[size] = stack.enter_context(Installation(folder, url, lims.database, REDIS_URL=""))
            lims.call("benchmarks.filling", f"fill({original}, {done + 1}, {size})")
            done = size
        pages(sizes[3000], sizes[30000])
        growth("lims verify, at 3,000 jobs", sizes[300], sizes[3000], "verify")
        growth("lims backup, at 3,000 jobs", sizes[300], sizes[3000], "backup", str(folder / "backup"))
        for kind in ("csv", "xlsx"):
            code = f"import sys; sys.path.append('.'); from benchmarks.pages import export; export({kind!r})"
            growth(f"30,000 jobs as {kind.upper()}", sizes[3000], sizes[30000], "shell", "-v0", "-c", code)
        report("From `lims serve` to the first page", median(start_up(lims) for _run in range(3)), "s", 3)
        under_load(lims)


if __name__ == "__main__":
    main()
