"""The search for similar cases (ISO/IEC 17025, 8.7.1 b): by the rarer words that they share."""

import math
import re
import unicodedata
from collections import Counter

from complaints.models import Action, Case, Complaint, Nonconformity
from records.access import Actor

_LATEST = 500  # of each kind
_STEM = 6  # letters, which is enough to join a word's forms in English and Spanish


def _terms(case: Case) -> set[str]:
    text = " ".join([case.title, case.description, getattr(case, "root_cause", "")]).casefold()
    words = re.findall(r"[a-z][\w-]*", unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode())
    return {
        word if re.search(r"\d", word) else word[:_STEM] for word in words if len(word) > 4 or re.search(r"\d", word)
    }


def similar_to(user: Actor, action: Action, most: int = 6) -> list[Case]:
    source = action.source_for(user)
    own = [action, *([source] if isinstance(source, Case) else [])]
    cases: list[Case] = [
        case for model in (Complaint, Nonconformity, Action) for case in model.visible_to(user)[:_LATEST]
    ]
    terms = {case: _terms(case) for case in cases if case not in own}
    counts, wanted = Counter(term for found in terms.values() for term in found), set().union(*map(_terms, own))

    def likeness(case: Case) -> float:
        shared = terms[case] & wanted
        is_enough = len(shared) > 1 or any(re.search(r"\d", term) for term in shared)
        return is_enough * sum(math.log(1 + len(terms) / counts[term]) for term in shared)

    return sorted(filter(likeness, terms), key=likeness, reverse=True)[:most]
