"""From a customer's request to the dispatch of its items."""
