"""The laboratory's own record, its pictures and its scope."""

import datetime as dt
from collections.abc import Mapping

from django.utils.translation import gettext as _

from laboratory.models import Laboratory, Rule, ScopeEntry
from laboratory.models.scope import covering
from laboratory.services.passwords import find_provisional_passwords
from metrology.scope import Capability
from records.access import Actor
from records.errors import Obstacle, Refused
from records.fields import valid_on
from records.models import Attachment
from records.services.editing import Values, assign, editing, require_reason, store
from records.services.files import check_picture, keep_file, picture_type, read_file

PICTURES = ("logo", "accreditation_mark")


def save_laboratory(
    user: Actor, record: Laboratory, values: Values, *, version: int | None = None, reason: str = ""
) -> Laboratory:
    """A picture is given as an uploaded file, or as False to take it off the certificates."""
    with editing(user, record, version, reason) as laboratory:
        if laboratory._state.adding:
            raise Refused(Obstacle(_("An installation serves one laboratory. Edit the one that exists.")))
        if laboratory.second_person_required and values.get("second_person_required") is False:
            require_reason(reason)
        if set(laboratory.rules_on) - set(values.get("rules_on", laboratory.rules_on)):
            require_reason(reason)
        if Rule.OWN_PASSWORD in values.get("rules_on", ()) and not laboratory.follows(Rule.OWN_PASSWORD):
            find_provisional_passwords(user)
        assign(laboratory, {name: value for name, value in values.items() if name not in PICTURES})
        for field in PICTURES:
            if upload := values.get(field):
                content = upload.read()
                check_picture(field, content)
                setattr(laboratory, field, keep_file(user, laboratory, upload.name, content, field).sha256)
            elif upload is False:
                setattr(laboratory, field, "")
        return store(laboratory)


def decide_rules(
    user: Actor, record: Laboratory, choices: Mapping[Rule, bool], *, version: int | None = None, reason: str = ""
) -> Laboratory:
    """Turns these rules on or off, and leaves the others as they are."""
    with editing(user, record, version, reason) as laboratory:
        decided = {rule: laboratory.follows(rule) for rule in Rule if rule not in laboratory.undecided_rules}
        decided.update(choices)
        values = {
            "rules_on": [rule for rule in decided if decided[rule]],
            "rules_off": [rule for rule in decided if not decided[rule]],
        }
        return save_laboratory(user, laboratory, values, reason=reason)


def picture(sha256: str) -> tuple[bytes, str]:
    """Content and media type."""
    content = read_file(Attachment.of(Laboratory.current()).filter(sha256=sha256)[0])
    return content, picture_type(content)


def scope_on(day: dt.date, item_kind: str, is_on_site: bool = False) -> tuple[Capability, ...]:
    entries = ScopeEntry.objects.filter(valid_on(day), item_kind__in=covering(item_kind))
    return tuple(entry.capability() for entry in entries if entry.holds_at(is_on_site))
