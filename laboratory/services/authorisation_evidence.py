"""Whether a person was authorised, by the records as they then stood."""

import datetime as dt

from laboratory.models import Act, Authorisation, User
from metrology.messages import message as _
from records.evidence import Evidence, conforms, finding
from records.localisation import term
from records.past import Past


def was_authorised(past: Past, person: User, act: Act, day: dt.date, procedure_code: str = "") -> Evidence:
    def covering(rows: list[Authorisation]) -> Authorisation | None:
        found = [one for one in rows if one.holds_on(day) and one.covers(act, procedure_code)]
        return min(found, key=lambda one: one.is_self_granted, default=None)

    values = {"name": person.name, "act": term(act.label), "day": day}
    if found := covering(past.rows(Authorisation, person=person.pk)):
        if found.is_self_granted:
            return conforms(_("%(name)s was self-authorised for “%(act)s” on %(day)s.", **values), found)
        return conforms(_("%(name)s was authorised for “%(act)s” on %(day)s.", **values), found)
    if found := covering(list(person.authorisations.all())):
        return finding(
            _("The authorisation of %(name)s for “%(act)s” on %(day)s was recorded only later.", **values), found
        )
    return finding(_("%(name)s was not authorised for “%(act)s” on %(day)s.", **values), person)
