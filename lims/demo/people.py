"""The demo's laboratory, scope, customers and people."""

import datetime as dt
import io
from dataclasses import dataclass
from pathlib import Path

from django.core.files.base import ContentFile
from font_source_sans_pro import font_directory
from PIL import Image, ImageDraw, ImageFont

from calibration.models import Procedure
from calibration.services import procedures
from laboratory.models import Act, Authorisation, Laboratory, Organisation, Rule, ScopeEntry, User
from laboratory.services.authorisations import save_authorisation
from laboratory.services.founding import found_laboratory
from laboratory.services.laboratory import save_laboratory
from laboratory.services.people import DEMO_PASSWORD, save_person
from records.access import Role
from records.services.editing import save_record

PASSWORD = DEMO_PASSWORD
FOUNDED = dt.date(2023, 3, 1)

# User name, role, job title, and the organisation of an outsider.
_PEOPLE = [
    ("technician", Role.TECHNICIAN, "Calibration technician", ""),
    ("signatory", Role.SIGNATORY, "Head of laboratory", ""),
    ("quality", Role.QUALITY, "Quality manager", ""),
    ("coordinator", Role.COORDINATOR, "", ""),
    ("auditor", Role.AUDITOR, "", ""),
    ("customer", Role.CUSTOMER, "", "works"),
    ("customer2", Role.CUSTOMER, "", "dairy"),
    ("customer3", Role.CUSTOMER, "", "services"),
    ("participant", Role.PARTICIPANT, "", "laboratory"),
    ("participant2", Role.PARTICIPANT, "", "metrology"),
]
_ORGANISATIONS = {
    "works": ("Example Process Works Ltd", "2 Specimen Road\n00002 Sampleton", "en", "works"),
    "dairy": ("Lácteos Ficticios, S.A.", "Calle del Ejemplo, 3\n00003 Villamuestra", "es", "lacteos"),
    "services": ("Notional Field Services", "5 Dummy Drive\n00005 Sampleton", "en", "notional"),
    "pharmacy": ("Farmacéutica Inventada, S.L.", "Avenida de la Muestra, 6\n00006 Villamuestra", "es", "inventada"),
    "laboratory": ("Imaginary Testing Laboratory", "4 Placeholder Lane\n00004 Sampleton", "en", "imaginary"),
    "metrology": ("Metrología Supuesta, S.L.", "Plaza del Modelo, 7\n00007 Villamuestra", "es", "supuesta"),
}
_ACTS = {
    "technician": [Act.CONTRACTS, Act.CALIBRATE, Act.EQUIPMENT],
    "signatory": [Act.CONTRACTS, Act.CONFORMITY, Act.APPROVE, Act.EQUIPMENT, Act.METHODS, Act.ROUNDS],
    "quality": [Act.CONTRACTS, Act.EQUIPMENT, Act.METHODS],
}
_SCOPE = [
    {"lower_celsius": "-30", "upper_celsius": "250", "cmc": "0.02"},
    {"fixed_point": "TPW", "cmc": "0.005"},
    {"fixed_point": "ice", "cmc": "0.01"},
]


@dataclass(frozen=True)
class Cast:
    people: dict[str, User]
    organisations: dict[str, Organisation]


def sign_ins() -> str:
    names = ", ".join(["admin", *(person[0] for person in _PEOPLE)])
    return f"Demo sign-ins: {names}\nPassword for each: {PASSWORD}"


def cast() -> Cast:
    """As `found` left it."""
    people = {name: User.objects.get(username=name) for name in ("admin", *(person[0] for person in _PEOPLE))}
    return Cast(people, {key: Organisation.objects.get(name=row[0]) for key, row in _ORGANISATIONS.items()})


def _emblem(name: str, text: str, size: tuple[int, int], filled: bool) -> ContentFile[bytes]:
    blue = "#14507a"
    picture = Image.new("RGB", size, "white")
    pen = ImageDraw.Draw(picture)
    pen.rounded_rectangle((4, 4, size[0] - 4, size[1] - 4), 40, blue if filled else "white", blue, 8)
    font = ImageFont.truetype(Path(font_directory, "SourceSansPro-Semibold.ttf"), size[1] // (2 if filled else 4))
    pen.text((size[0] / 2, size[1] / 2), text, "white" if filled else blue, font, "mm", align="center")
    content = io.BytesIO()
    picture.save(content, "PNG")
    return ContentFile(content.getvalue(), name)


def found() -> Cast:
    laboratory = {
        "name": "Example Thermometry Laboratory",
        "address": "1 Example Street\n00001 Sampleton",
        "email": "laboratory@example.org",
        "time_zone": "Europe/Madrid",
        "accreditation_body": "DEMO",
        "accreditation_number": "000/LC00.000",
        "offer_terms": "Prices exclude tax and carriage.",
        "offer_terms_es": "Los precios no incluyen impuestos ni transporte.",
        "rules_on": Rule.values,
        "is_demo": True,
    }
    administrator = {"username": "admin", "name": "Demo Administrator", "roles": [Role.ADMINISTRATOR]}
    admin = found_laboratory(laboratory, administrator, PASSWORD)
    pictures = {
        "logo": _emblem("logo.png", "ETL", (320, 320), filled=True),
        "accreditation_mark": _emblem("mark.png", "DEMO\nMARK", (420, 240), filled=False),
    }
    save_laboratory(admin, Laboratory.current(), pictures)
    for line in _SCOPE:
        save_record(admin, ScopeEntry(), line)

    organisations = {}
    for key, (name, address, language, mailbox) in _ORGANISATIONS.items():
        values: dict[str, object] = {
            "name": name,
            "address": address,
            "language": language,
            "email": f"{mailbox}@example.com",
        }
        organisations[key] = save_record(admin, Organisation(), values | {"is_bilingual": key == "pharmacy"})

    people = {"admin": admin}
    for username, role, job_title, organisation in _PEOPLE:
        people[username] = save_person(
            admin,
            User(password=admin.password),  # the same password, without the cost of hashing it again
            {
                "username": username,
                "name": f"Demo {username.capitalize()}",
                "job_title": job_title,
                "roles": [role],
                "organisation": organisations.get(organisation),
            },
        )
    for username, acts in _ACTS.items():
        values = {"person": people[username], "acts": acts, "valid_from": FOUNDED, "evidence": "Fictional training."}
        save_authorisation(admin, Authorisation(), values)
    procedures.approve(people["quality"], Procedure.objects.get(), password=PASSWORD)
    return Cast(people, organisations)
