"""A signed DCC is intact, altered, or not checked, and is never passed over in silence."""

import datetime as dt
import io

import pytest
from asn1crypto import keys
from asn1crypto import x509 as asn1_x509
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from lxml import etree
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import signers
from pyhanko_certvalidator.registry import SimpleCertificateStore
from pypdf import PdfWriter
from signxml import XMLSigner
from signxml.xades import XAdESSigner

from calibration.dcc.reading import read_dcc
from metrology.messages import InputError
from tests.calibration.test_dcc_import import dcc

RSA, CURVE = rsa.generate_private_key(65537, 2048), ec.generate_private_key(ec.SECP256R1())


def certificate(key):
    """Long expired, which does not alter what it signed."""
    name, start = x509.Name.from_rfc4514_string("CN=Fictional Institute"), dt.datetime(2001, 1, 1, tzinfo=dt.UTC)
    builder = x509.CertificateBuilder(name, name, key.public_key(), 1, start, start + dt.timedelta(365))
    return builder.sign(key, hashes.SHA256())


def signed(kind=XMLSigner, key=RSA, content=None, **options):
    signer = kind(signature_algorithm="rsa-sha256" if key is RSA else "ecdsa-sha256")
    return etree.tostring(signer.sign(etree.fromstring(content or dcc()), key=key, cert=[certificate(key)], **options))


def notes(content):
    return " ".join(map(str, read_dcc(content).notes))


@pytest.mark.parametrize(("kind", "key"), [(XMLSigner, RSA), (XMLSigner, CURVE), (XAdESSigner, RSA)])
def test_a_signature_is_checked_and_its_signer_is_not_vouched_for(kind, key):
    content = signed(kind, key)
    assert "intact, and names “CN=Fictional Institute”. Who holds that key" in notes(content)
    with pytest.raises(InputError, match="changed after signing"):
        read_dcc(content.replace(b">0.061<", b">0.016<"))


def test_a_signature_value_of_another_file_is_refused():
    own, other = (etree.fromstring(signed(content=dcc().replace(b"X-17", number))) for number in (b"X-17", b"X-18"))
    own.find(".//{*}SignatureValue").text = other.findtext(".//{*}SignatureValue")
    with pytest.raises(InputError, match="changed after signing"):
        read_dcc(etree.tostring(own))


def test_what_cannot_be_checked_is_not_called_intact():
    part = signed(content=dcc().replace(b"<coreData>", b'<coreData Id="core">'), reference_uri="#core")
    assert "covers only a part" in notes(part)
    assert "could not be checked" in notes(signed().replace(b"X509Certificate", b"X509SubjectName"))


def test_the_signature_of_the_pdf_around_it():
    writer, plain, der = PdfWriter(), io.BytesIO(), serialization.Encoding.DER
    writer.add_blank_page(99, 99)
    writer.add_attachment("dcc.xml", dcc())
    writer.write(plain)
    key = RSA.private_bytes(der, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    signer = signers.SimpleSigner(
        asn1_x509.Certificate.load(certificate(RSA).public_bytes(der)),
        keys.PrivateKeyInfo.load(key),
        SimpleCertificateStore(),
    )
    field = signers.PdfSignatureMetadata(field_name="Seal")
    content = signers.sign_pdf(IncrementalPdfFileWriter(plain), field, signer).getvalue()
    assert "intact, and names" in notes(content)
    with pytest.raises(InputError, match="changed after signing"):
        read_dcc(content.replace(b">0.061<", b">0.016<"))
