from collections.abc import Sequence

from metrology.messages import Message
from metrology.messages import message as _
from records.localisation import term


def lacks(code: str, labels: Sequence[object]) -> Message:
    parts = {f"label{number}": term(label) for number, label in enumerate(labels)}
    names = Message(", ".join(f"%({name})s" for name in parts), parts=parts)
    return _("Complete the record of %(code)s: %(names)s.", code=code, names=names)
