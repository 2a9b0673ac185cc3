"""Every PDF is PDF/A-3b, by veraPDF, and shows the pictures and characters that it was given."""

import io
import json
import os
import subprocess
from pathlib import Path

import numpy as np
import pytest
from django.apps import apps
from django.core.files.base import ContentFile
from PIL import Image
from pypdf import PdfReader

from laboratory.models import Laboratory
from laboratory.services.laboratory import save_laboratory
from records.models import Printed
from records.services.editing import save_record
from records.services.printing import stored_pdf
from tests.reading import page_text, pdf_text, send
from tests.time_stamping import TimeStamping
from tests.ui.documents import every_document
from ui.pdf import _LAST_LATIN, _USUAL, _without_glyph, data_url, render_pdf, unprintable_warning

VERAPDF = Path(__file__).parents[2] / "scripts" / "verapdf"
NO_FONT = "\U0003ffa0"  # not assigned, so that no installed font has it


def saved(picture, kind="PNG", **options):
    picture.save(content := io.BytesIO(), kind, **options)
    return content.getvalue()


def deep_grey(level):
    return Image.fromarray(np.full((16, 16), level, np.uint16))


def rgb(colour, mode="RGB"):
    return Image.new(mode, (16, 16), colour)


# Each with the colour that it has on white paper.
PICTURES = {
    "cmyk": (saved(rgb((0, 255, 255, 0), "CMYK"), "JPEG"), (255, 0, 0)),
    "cmyk-with-a-bad-profile": (saved(rgb((255, 0, 0, 0), "CMYK"), "JPEG", icc_profile=b"none"), (0, 255, 255)),
    "16-bit": (saved(deep_grey(0x4000)), (64, 64, 64)),
    "16-bit-transparent": (saved(deep_grey(0x4000), transparency=0x4000), (255, 255, 255)),
    "half-transparent": (saved(rgb((0, 0, 255, 128), "RGBA")), (127, 127, 255)),
    "grey-transparent": (saved(rgb((0, 0), "LA")), (255, 255, 255)),
    "palette-transparent": (saved(rgb(0, "P"), transparency=0), (255, 255, 255)),
    "one-bit": (saved(rgb(0, "1")), (0, 0, 0)),
    "progressive": (saved(rgb((0, 128, 0)), "JPEG", progressive=True), (0, 128, 0)),
}
TEXTS = [f"Works {NO_FONT}", "Bell \x07 \x85", "100 \uf057", "12\u202e34", "温度 🌡️ 😀 ไทย", "a\u200bb\ufeffc\u00add"]


def page_with(picture):
    kind = "image/png" if picture.startswith(b"\x89PNG") else "image/jpeg"
    return render_pdf(f'<title>Picture</title><img src="{data_url(picture, kind)}">')


def page_saying(text):
    return render_pdf(f'<title>{text}</title><meta name="author" content="{text}"><p>{text}</p><p class="end">End</p>')


@pytest.mark.parametrize("name", PICTURES)
def test_a_picture_keeps_its_colour(name):
    content, colour = PICTURES[name]
    (found,) = PdfReader(io.BytesIO(page_with(content))).pages[0].images
    on_paper = Image.alpha_composite(rgb("white", "RGBA"), found.image.convert("RGBA"))
    assert on_paper.getpixel((8, 8))[:3] == pytest.approx(colour, abs=3)


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        (f"Works {NO_FONT}", "Works [U+3FFA0]"),
        ("100 \uf057", "100 [U+F057]"),  # the Ω of a word processor's Symbol font
        ("50 \uf001", "50 [U+F001]"),  # which DejaVu would draw as fi
        ("12\u202e34", "12[U+202E]34"),  # which would show as 1243
        ("Bell\x07", "Bell[U+0007]"),
    ],
)
def test_a_character_that_cannot_be_printed_is_given_by_its_code_and_explained(text, printed):
    assert pdf_text(page_saying(text)).startswith(f"{printed} A code such as [U+")
    assert printed[printed.index("[") : printed.index("]") + 1] in str(unprintable_warning(text))


def test_what_the_fonts_have_is_printed_as_it_is_and_without_a_warning():
    text = "Łódź Şişli Москва Ελλάδα Việt 20 ℃ ± 5 ‰ ✓"
    assert (pdf_text(page_saying(text)), unprintable_warning(text)) == (f"{text} — End —", None)
    unasked = {chr(code) for code in range(ord(_LAST_LATIN) + 1) if chr(code).isprintable()} | set(_USUAL)
    assert not _without_glyph(frozenset(unasked))


def test_whoever_types_such_a_character_and_whoever_signs_it_are_warned(lab):
    client, customer = lab.browser("technician"), lab.cast.organisations["works"]
    for name, is_warned in (("Müller", False), (f"Works {NO_FONT}", True)):
        saved_page = client.get(send(client, customer.url("edit"), name=name).url)
        assert ("A PDF cannot print" in page_text(saved_page)) == is_warned
    job = lab.submit(lab.direct_job())
    assert "gives their codes instead: [U+3FFA0]" in page_text(lab.browser("signatory").get(job.url("detail")))


@pytest.fixture
def verapdf(tmp_path):
    """Gives, for each file, the clauses that it breaks. One call starts Java once."""
    if not os.environ.get("CI") and subprocess.run([VERAPDF, "--path"], capture_output=True).returncode:
        pytest.skip("needs veraPDF: scripts/verapdf --install")

    def broken_clauses(pdfs):
        (folder := tmp_path / "pdfs").mkdir()
        for name, content in pdfs.items():
            (folder / f"{name}.pdf").write_bytes(content)
        done = subprocess.run([VERAPDF, "--flavour", "3b", "--format", "json", folder], capture_output=True, text=True)
        assert done.stdout, done.stderr
        found = {}
        for job in json.loads(done.stdout)["report"]["jobs"]:
            (result,) = job["validationResult"]
            rules = [f"{rule['clause']}: {rule['description']}" for rule in result["details"]["ruleSummaries"]]
            assert result["compliant"] == (not rules)
            found[Path(job["itemDetails"]["name"]).stem] = rules
        return found

    return broken_clauses


def test_every_kind_of_pdf_passes_verapdf(lab, verapdf, settings, tmp_path):
    settings.LIMS_URL = "https://lims.example.org"
    pictures = {"logo": ContentFile(PICTURES["cmyk"][0], "a.jpg")}
    pictures["accreditation_mark"] = ContentFile(PICTURES["16-bit"][0], "b.png")
    save_laboratory(lab.admin, Laboratory.current(), pictures | {"name": f"Laboratory {NO_FONT}"})
    save_record(lab.admin, lab.cast.organisations["works"], {"name": "温度 Works 🌡️"})
    pdfs = every_document(lab)
    kinds = {model._meta.model_name for model in apps.get_models() if issubclass(model, Printed)}
    assert kinds <= {name.partition("-")[0] for name in pdfs}
    assert [name for name, pdf in pdfs.items() if "[U+3FFA0]" not in pdf_text(pdf)] == []

    with TimeStamping(tmp_path / "stamps") as service:
        service.start()
        settings.LIMS_TIME_STAMP_URL = service.url
        save_laboratory(lab.admin, Laboratory.current(), {"logo": ContentFile(PICTURES["half-transparent"][0], "c")})
        stamped = lab.issue(lab.direct_job(code="STAMPED"), pdf=True)
    assert service.asked
    pdfs["time-stamped"] = stored_pdf(stamped)
    pdfs |= {f"picture-{name}": page_with(content) for name, (content, _colour) in PICTURES.items()}
    pdfs |= {f"text-{at}": page_saying(text) for at, text in enumerate(TEXTS)}

    found = verapdf(pdfs | {"control": render_pdf("<p>No claim</p>", is_archival=False)})
    assert found.pop("control")
    assert found == {name: [] for name in pdfs}
