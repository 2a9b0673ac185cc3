"""Further figures for the management review. A kind of record adds a module here, and a line to `SOURCES`."""

from collections.abc import Callable

from audits.services.review_figures import context, feedback, objectives, resources, workload
from audits.services.review_figures.period import Period, Said

# The key of an input in `TOPICS`, and what speaks of it. Staff of every role read a review, so give no names.
SOURCES: list[tuple[str, Callable[[Period], Said]]] = [
    ("context", context.changes),
    ("objectives", objectives.promises_kept),
    ("workload", workload.volume),
    ("workload", workload.kinds_of_item),
    ("feedback", feedback.from_outside),
    ("feedback", feedback.from_the_staff),
    ("resources", resources.reliance_on_people),
    ("resources", resources.upkeep),
]
