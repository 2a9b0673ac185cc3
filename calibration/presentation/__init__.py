"""Results in words, tables and plots: the same on the pages and in the PDFs."""
