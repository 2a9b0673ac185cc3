import datetime as dt
import shutil
import subprocess

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from django.core.files.uploadedfile import SimpleUploadedFile

from laboratory.models import Laboratory, SealKey
from records.errors import Refused
from records.services.printing import stored_pdf
from tests.reading import page_text, send


def key_file(days=30):
    key, now = rsa.generate_private_key(65537, 2048), dt.datetime.now(dt.UTC)
    name = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, "Own seal")])
    builder = x509.CertificateBuilder(name, name, key.public_key(), 1, now - dt.timedelta(60), now + dt.timedelta(days))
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
