"""Short ways to the records that a new laboratory needs."""
