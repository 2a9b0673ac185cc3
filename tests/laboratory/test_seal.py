import datetime as dt
import shutil
import subprocess

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from cryptography.x509.oid import ExtendedKeyUsageOID as Use
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile

from audits.services.readiness import Readiness
from laboratory.models import Laboratory, SealKey
from laboratory.services import seal
from lims.reminders import remind
from records.errors import Refused
from records.services.printing import stored_pdf
from records.services.work import perform_queued
from tests.reading import page_text, send
from ui.pdf import render_pdf


def key_file(days=30, key=None, uses=()):
    key, now = key or rsa.generate_private_key(65537, 2048), dt.datetime.now(dt.UTC)
    name = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, "Own seal")])
    builder = x509.CertificateBuilder(name, name, key.public_key(), 1, now - dt.timedelta(60), now + dt.timedelta(days))
    if uses:
        builder = builder.add_extension(x509.ExtendedKeyUsage(uses), critical=False)
    locked = serialization.BestAvailableEncryption(b"phrase")
    content = pkcs12.serialize_key_and_certificates(b"", key, builder.sign(key, hashes.SHA256()), None, locked)
    return SimpleUploadedFile("seal.p12", content)


@pytest.mark.skipif(not shutil.which("pdfsig"), reason="needs Poppler")
def test_poppler_accepts_the_seal_of_either_key_and_rejects_a_changed_byte(lab, tmp_path):
    def verdict(pdf):
        (tmp_path / "a.pdf").write_bytes(pdf)
        return subprocess.run(["pdfsig", "-no-ocsp", tmp_path / "a.pdf"], capture_output=True, text=True).stdout

    first, client, laboratory = lab.issue(lab.direct_job(), pdf=True), lab.browser("admin"), Laboratory.current()
    assert "no authority vouches" in page_text(client.get(laboratory.get_absolute_url()))
    send(client, laboratory.url("key"), file=key_file(), passphrase="phrase")
    assert "no authority vouches" not in page_text(client.get(laboratory.get_absolute_url()))
    second = lab.issue(lab.direct_job(code="DT-2"), pdf=True)
    for certificate, signer in ((first, "Example Thermometry Laboratory"), (second, "Own seal")):
        pdf = stored_pdf(certificate)
        for wanted in (f"Common Name: {signer}", "ETSI.CAdES.detached", "Total document signed", "Signature is Valid"):
            assert wanted in verdict(pdf)
        assert "Digest Mismatch" in verdict(pdf[:500] + bytes([pdf[500] ^ 1]) + pdf[501:])


def test_a_key_that_cannot_seal_is_refused_with_the_cause(lab):
    client, url = lab.browser("admin"), Laboratory.current().url("key")
    assert "passphrase is wrong" in page_text(send(client, url, file=key_file(), passphrase="guess"))
    assert "is valid only from" in page_text(send(client, url, file=key_file(days=-1), passphrase="phrase"))
    assert SealKey.objects.get().is_provisional


def test_no_number_is_given_while_the_key_is_missing(lab, tmp_path):
    job = lab.direct_job()
    next(tmp_path.glob("keys/seal-*")).unlink()
    with pytest.raises(Refused, match="key that seals PDFs is missing"):
        lab.issue(job)
    assert not job.certificates.exists()


def load(lab, **values):
    return seal.load_key(lab.admin, key_file(**values).read(), "phrase")


def p256():
    return ec.generate_private_key(ec.SECP256R1())


@pytest.mark.parametrize(
    ("key", "uses", "cause"),
    [
        (lambda: ec.generate_private_key(ec.SECP192R1()), (), "at least 256 bits"),
        (lambda: ec.generate_private_key(ec.SECP224R1()), (), "at least 256 bits"),
        (lambda: ec.generate_private_key(ec.SECP256K1()), (), "NIST or Brainpool"),
        (lambda: rsa.generate_private_key(65537, 1024), (), "at least 2048 bits"),
        (p256, [Use.SERVER_AUTH], "such as TLS"),
        (p256, [Use.SERVER_AUTH, Use.CLIENT_AUTH], "such as TLS"),
        (p256, [Use.CODE_SIGNING], "another use"),
        (p256, [Use.TIME_STAMPING], "another use"),
    ],
)
def test_a_weak_key_or_one_for_another_use_is_refused(lab, key, uses, cause):
    with pytest.raises(ValidationError, match=cause):
        load(lab, key=key(), uses=uses)
    assert SealKey.objects.get().is_provisional


@pytest.mark.skipif(not shutil.which("openssl"), reason="needs OpenSSL")
def test_a_certificate_signed_with_sha_1_is_refused(lab, tmp_path):
    for command in (
        "req -x509 -newkey rsa:2048 -sha1 -days 36500 -nodes -subj /CN=Old -keyout key -out certificate",
        "pkcs12 -export -inkey key -in certificate -passout pass:phrase -out seal.p12",
    ):
        subprocess.run(["openssl", *command.split()], cwd=tmp_path, check=True, capture_output=True)
    with pytest.raises(ValidationError, match="SHA-1"):
        seal.load_key(lab.admin, (tmp_path / "seal.p12").read_bytes(), "phrase")


@pytest.mark.parametrize(
    ("curve", "uses"),
    [
        (ec.SECP256R1, [Use.CLIENT_AUTH, Use.EMAIL_PROTECTION]),
        (ec.SECP384R1, [x509.ObjectIdentifier("1.3.6.1.5.5.7.3.36")]),
        (ec.BrainpoolP256R1, [Use.ANY_EXTENDED_KEY_USAGE]),
        (ec.SECP521R1, ()),
    ],
)
def test_a_key_for_documents_is_accepted_and_seals(lab, curve, uses):
    load(lab, days=400, key=ec.generate_private_key(curve()), uses=uses)
    assert b"ETSI.CAdES.detached" in seal.sealed(render_pdf("<p>Text</p>"))
    assert list(seal.seal_warnings()) == []


def test_a_weak_key_that_an_earlier_release_accepted_is_pointed_out(lab, monkeypatch):
    with monkeypatch.context() as earlier:
        earlier.setattr(seal, "_problem", lambda own: "")
        load(lab, days=400, key=p256(), uses=[Use.SERVER_AUTH])
    assert "Replace the key that seals PDFs" in page_text(lab.browser("admin").get("/"))


@pytest.mark.parametrize(("days", "is_told"), [(62, False), (59, True), (1, True)])
def test_managers_are_warned_60_days_before_the_key_runs_out(lab, days, is_told):
    load(lab, days=days, key=p256())
    laboratory = Laboratory.current()
    remind(laboratory, None, lambda percent: None)
    for username in ("admin", "quality"):
        for url in ("/", laboratory.get_absolute_url()):
            assert ("runs out on" in page_text(lab.browser(username).get(url))) == is_told
        assert lab.cast.people[username].notices.filter(text__contains="key that seals").exists() == is_told
    assert bool(Readiness(lab.quality).figures["seal"].listed) == is_told
    assert "key that seals" not in page_text(lab.browser("technician").get("/"))


def test_the_warning_begins_on_the_sixtieth_day(lab):
    last = Laboratory.current().day_of(load(lab, days=400, key=p256()).valid_until)
    assert [seal.key_runs_out(last - dt.timedelta(days)) for days in (61, 60, -1)] == [None, last, last]


def test_a_pdf_is_not_sealed_with_a_key_that_ran_out_while_it_waited(lab):
    key, certificate = load(lab, key=p256()), lab.issue(lab.direct_job())
    key.valid_until -= dt.timedelta(31)
    key.save()
    perform_queued()
    with pytest.raises(Refused, match="has run out"):
        stored_pdf(certificate)
    load(lab, key=p256())
    perform_queued()
    certificate.refresh_from_db()
    assert certificate.pdf
