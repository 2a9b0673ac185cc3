"""The mathematics: plain functions over frozen dataclasses, with no Django and no I/O."""

import compatibility  # noqa: F401
