"""What shows that the results are valid: validated methods, the evidence of each CMC, and replicates."""

import compatibility  # noqa: F401
