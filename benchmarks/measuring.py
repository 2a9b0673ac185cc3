"""How every benchmark times and reports."""

import os
import platform
import time
from collections.abc import Callable
from statistics import median


def seconds(*functions: Callable[[], object], repeats: int = 7) -> list[float]:
    """The median time of each, warm. They take turns, so that a busy moment slows all alike."""
    times: list[list[float]] = [[] for _function in functions]
    for _repeat in range(repeats + 1):
        for function, own in zip(functions, times, strict=True):
            start = time.perf_counter()
            function()
            own.append(time.perf_counter() - start)
    return [median(own[1:]) for own in times]


def report(what: str, found: float, unit: str, most: float | None = None) -> None:
    target = "" if most is None else f"at most {most:g}: {'met' if found <= most else 'MISSED'}"
    print(f"{what:66}{found:8.3g} {unit:4}{target}", flush=True)


def machine() -> str:
    return f"{platform.machine()}, {len(os.sched_getaffinity(0))} cores, Python {platform.python_version()}"
