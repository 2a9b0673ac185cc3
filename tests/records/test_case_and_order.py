"""The same answers from SQLite and from PostgreSQL. tests/server/ also runs this under the locale C."""

import datetime as dt
import re

import pytest
from django.contrib.auth import authenticate
from django.core.exceptions import ValidationError

from instruments.models import Instrument
from laboratory.models import Organisation, User
from laboratory.services.people import save_person
from records.services.editing import save_record

# As a Spanish dictionary has them; then the Greek and Cyrillic alphabets.
IN_ORDER = "abeto Álamo Ángel anillo Beta Çelik cobre Łódź lumen Nube nuez Ñandú ñu Oca Øre Zinc αλφα Βήτα альфа Бета"
SECRET = "a long enough phrase"


def person(lab, username, **values):
    given = {"username": username, "name": username, "roles": ["technician"], "password": SECRET}
    return save_person(lab.admin, User(), given | values)


def test_names_are_in_the_order_of_a_dictionary(lab):
    names = IN_ORDER.split()
    for name in sorted(names):
        Organisation.objects.create(name=name, address="Sorted")
    own = Organisation.objects.filter(address="Sorted")
    assert [one.name for one in own] == list(own.values_list("name", flat=True).distinct()) == names
    assert (own.first().name, own.last().name) == (names[0], names[-1])
    listed = [one["name"] for one in lab.api("admin").get("/api/v1/organisations/").json()["results"]]
    assert [name for name in listed if name in names] == names
    page = lab.browser("admin").get("/customers/?sort=-name").content.decode()
    assert re.findall(f">({'|'.join(names)})<", page) == names[::-1]


def test_what_has_no_value_comes_last(lab):
    guest = person(lab, "guest", roles=["assessor"], access_until=dt.date(2999, 1, 1))
    assert (User.objects.order_by("access_until").first(), User.objects.order_by("-access_until").last()) == (
        guest,
    ) * 2
    assert User.objects.order_by("organisation__name").first().organisation


@pytest.mark.parametrize(("stored", "typed"), [("Ángel", "ángel"), ("ñu", "ÑU"), ("Οδός", "ΟΔΌΣ"), ("Жук", "жук")])
def test_case_does_not_count_in_a_user_name(lab, stored, typed):
    first = person(lab, stored)
    with pytest.raises(ValidationError, match="already has this user name"):
        person(lab, typed)
    assert authenticate(username=typed, password=SECRET) == first
    assert list(User.objects.all().search(typed)) == list(User.objects.filter(username__icontains=typed[:2])) == [first]


@pytest.mark.parametrize(("one", "other"), [("Ángel", "Angel"), ("yılmaz", "yilmaz"), ("é.a", "éxa"), ("é", "éé")])
def test_other_letters_make_another_name(lab, one, other):
    people = [person(lab, name) for name in (one, other)]
    assert [User.objects.get(username__iexact=name) for name in (one, other)] == people


def test_namesakes_that_an_earlier_release_stored_each_keep_their_account(lab, client):
    twins = [person(lab, name) for name in ("Ángel", "other")]
    twins[1].username = "ángel"
    twins[1].save()
    assert [authenticate(username=name, password=SECRET) for name in ("Ángel", "ángel", "ÁNGEL")] == [*twins, None]
    assert client.post("/sign-in/", {"username": "ÁNGEL", "password": SECRET}).status_code == 200
    assert client.post("/sign-in/", {"username": "ángel", "password": SECRET}).status_code == 302
    assert save_person(lab.admin, twins[1], {"job_title": "Chemist"}).job_title == "Chemist"
    with pytest.raises(ValidationError, match="already has this user name"):
        save_person(lab.admin, twins[1], {"username": "ÁNGEL"})


def test_codes_that_differ_only_in_case_or_in_how_an_accent_is_stored(lab):
    item = {"owner": lab.cast.organisations["dairy"], "kind": "direct_reading", "resolution": "0.1"}
    first = save_record(lab.technician, Instrument(), item | {"code": "BAN\u0303O-1"})
    with pytest.raises(ValidationError, match="has this code"):
        save_record(lab.technician, Instrument(), item | {"code": "baño-1"})
    twin = Instrument.objects.create(**item, code="baño-1")
    assert [Instrument.objects.all().named("code", one.code).get() for one in (first, twin)] == [first, twin]
    assert save_record(lab.technician, twin, {"serial_number": "7"}, reason="Read off it").serial_number == "7"
