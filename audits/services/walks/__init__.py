"""Walks through the records, each step judged as things stood on the day."""
