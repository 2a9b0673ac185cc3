"""Intercomparisons (ISO/IEC 17043): those that we run, and those in which we take part."""

import compatibility  # noqa: F401
