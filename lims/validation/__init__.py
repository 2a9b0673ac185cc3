"""Runs the published cases on this installation, as a command, a page and an API route."""
