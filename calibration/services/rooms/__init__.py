"""Rooms: their logs, their excursions, and the conditions of the jobs done in them."""
