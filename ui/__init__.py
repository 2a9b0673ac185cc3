"""How any record is shown: pages, forms, API views, plots and PDFs. Knows no particular record."""

import compatibility  # noqa: F401
