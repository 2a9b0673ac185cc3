"""Reads tables as people and instruments save them, and writes CSV and XLSX. No Django."""

import compatibility  # noqa: F401
