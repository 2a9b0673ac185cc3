"""What every record has: history and tamper evidence, states, signatures, numbers, files, background work."""

import compatibility  # noqa: F401
