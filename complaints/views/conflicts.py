from calibration.services.personnel import conflict_caution
from complaints.models import Complaint
from complaints.services.conflicts import conflicts_in, handlers_of
from records.localisation import sentence
from ui import display


def conflicts_note(complaint: Complaint) -> str:
    """For the staff alone."""
    conflicts = conflicts_in(complaint)
    handlers = handlers_of(complaint) if conflicts else set()
    return display.joined(
        *(display.paragraph(sentence(conflict_caution(one, handlers)), "note note-warn") for one in conflicts)
    )
