"""Puts Kelvin LIMS together: settings, routes, command line, home page and demo."""

import compatibility  # noqa: F401

__version__ = "0.1.0"
