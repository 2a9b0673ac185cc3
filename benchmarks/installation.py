"""A laboratory in a temporary folder, for benchmarks that need a database. Import it before any model."""

import benchmarks.empty_installation  # noqa: F401  # isort: skip
from lims.demo import equipment, people

CAST = people.found()
EQUIPMENT = equipment.install(CAST)
