"""Puts Kelvin LIMS together: settings, routes, command line, home page and demo."""

__version__ = "0.1.0"
