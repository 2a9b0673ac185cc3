"""Published results that an installation must reproduce (ISO/IEC 17025, 7.11.2)."""

from metrology.published import comparisons, contact, moisture, thermometry, uncertainty
from metrology.published.checks import Check


def run_checks() -> list[Check]:
    return [*thermometry.checks(), *contact.checks(), *moisture.checks(), *uncertainty.checks(), *comparisons.checks()]
