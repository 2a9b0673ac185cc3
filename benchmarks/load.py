"""26 participants and 10 of the staff at once, over HTTP. Each pauses for 1 to 3 s between requests."""

import json
import random
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import cycle

from tests.calling import Answer, Caller

_PASSWORD = "kelvin-demo"
_STAFF = ["technician"] * 6 + ["signatory"] * 2 + ["quality", "coordinator"]
Acts = Iterator[Callable[[], Answer]]


def _participant(address: str, number: int, token: str, pk: int) -> Acts:
    browser, program = Caller(address).sign_in(f"lab-{number}", _PASSWORD), Caller(address, token)
    pages = [partial(browser.get, path) for path in ("/", f"/participants/{pk}/", f"/participants/{pk}/results/")]
    save = partial(program.api, f"participants/{pk}/results/", {"remarks": "Checked"})
    first = [*pages, save] * (2 + number % 4)
    return iter([*first, partial(program.api, f"participants/{pk}/submit/", {}), *pages[:2] * 30])


def _member(address: str, number: int, username: str, token: str) -> Acts:
    browser, program = Caller(address).sign_in(username, _PASSWORD), Caller(address, token)
    jobs = [job["id"] for job in program.api(f"jobs/?search=COPY-{number + 1}0&page_size=5").json()["results"]]
    paths = ["/", "/jobs/", "/certificates/", f"/search/?q=COPY-{number}71", *(f"/jobs/{pk}/" for pk in jobs[:2])]
    reads = [partial(browser.get, path) for path in paths]
    change = partial(program.api, "nonconformities/", {"title": "Load", "description": "Load"})
    return cycle([*reads[number % 6 :], change, *reads[: number % 6]])


def work(address: str, seed: str, seconds: int = 60) -> list[tuple[int, float]]:
    """The status and the milliseconds of each request."""
    given = json.loads(seed)
    people = [_participant(address, number, *one) for number, one in enumerate(given["participants"])]
    people += [_member(address, number, name, given["tokens"][name]) for number, name in enumerate(_STAFF)]
    end = time.monotonic() + seconds

    def person(number: int, acts: Acts) -> list[tuple[int, float]]:
        chance, found = random.Random(number), []
        time.sleep(chance.uniform(0, 2))
        while (start := time.monotonic()) < end:
            found.append((next(acts)().status, 1000 * (time.monotonic() - start)))
            time.sleep(chance.uniform(1, 3))
        return found

    with ThreadPoolExecutor(len(people)) as pool:
        return [one for own in pool.map(person, range(len(people)), people) for one in own]
