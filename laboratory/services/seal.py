"""The laboratory's seal: its keys, and the PAdES signature that they make.

A PDF carries the certificate of the key that sealed it, so it stays verifiable when the key changes.
"""

import datetime as dt
import io
import os
from collections.abc import Iterator, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from django.conf import settings
from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _

from laboratory.models import Laboratory, SealKey
from records import clock
from records.access import Actor, require
from records.changes import change
from records.errors import Obstacle

_PROVISIONAL_FOR = dt.timedelta(days=50 * 365)
_LARGEST_FILE = 1 << 20


def _private_path(fingerprint: str) -> Path:
    return Path(settings.LIMS_HOME, "keys", f"seal-{fingerprint[:32]}")


def _keep(private: Any, chain: Sequence[x509.Certificate], is_provisional: bool = False) -> SealKey:
    own = chain[0]
    fingerprint = own.fingerprint(hashes.SHA256()).hex()
    path = _private_path(fingerprint)
    path.parent.mkdir(mode=0o700, exist_ok=True)
    with os.fdopen(os.open(path.with_suffix(".new"), os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o600), "wb") as file:
        file.write(
            private.private_bytes(
                serialization.Encoding.DER, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
            )
        )
        file.flush()
        os.fsync(file.fileno())
    path.with_suffix(".new").replace(path)
    key: SealKey = SealKey.objects.create(
        subject=own.subject.rfc4514_string()[:500],
        issuer=own.issuer.rfc4514_string()[:500],
        fingerprint=fingerprint,
        valid_until=own.not_valid_after_utc,
        is_provisional=is_provisional,
        chain="".join(one.public_bytes(serialization.Encoding.PEM).decode() for one in chain),
    )
    return key


def make_provisional_key(name: str) -> SealKey:
    """For the first run, inside its change. It signs itself, so no PDF reader knows whose it is."""
    private, now = ec.generate_private_key(ec.SECP256R1()), clock.now()
    subject = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, name.encode()[:64].decode(errors="ignore"))])
    usage = x509.KeyUsage(True, True, False, False, False, False, False, False, False)  # signature and commitment
    builder = x509.CertificateBuilder(
        subject,
        subject,
        private.public_key(),
        x509.random_serial_number(),
        now - dt.timedelta(days=1),
        now + _PROVISIONAL_FOR,
    )
    return _keep(private, [builder.add_extension(usage, critical=True).sign(private, hashes.SHA256())], True)


def _problem(private: Any, own: x509.Certificate) -> str:
    if not (
        isinstance(private, ec.EllipticCurvePrivateKey)
        or (isinstance(private, rsa.RSAPrivateKey) and private.key_size >= 2048)
    ):
        return _("The key must be RSA of at least 2048 bits, or on an elliptic curve.")
    if not own.not_valid_before_utc <= timezone.now() <= own.not_valid_after_utc:
        days = {"first": own.not_valid_before_utc.date(), "last": own.not_valid_after_utc.date()}
        return _("The key's certificate is valid only from %(first)s to %(last)s.") % days
    usages = [one.value for one in own.extensions if isinstance(one.value, x509.KeyUsage)]
    if usages and not (usages[0].digital_signature or usages[0].content_commitment):
        return _("The key's certificate does not allow signatures.")
    return ""


def load_key(user: Actor, content: bytes, passphrase: str = "") -> SealKey:
    """Neither the file nor its passphrase is kept."""
    require(user, SealKey.writers)
    try:
        if len(content) > _LARGEST_FILE:
            raise ValueError
        private, own, others = pkcs12.load_key_and_certificates(content, passphrase.encode() or None)
        problem = (
            _problem(private, own) if private and own else _("The file needs both a private key and its certificate.")
        )
    except (ValueError, UnsupportedAlgorithm):
        problem = _("The passphrase is wrong, or this is no PKCS#12 file.")
    if problem:
        raise ValidationError({"file": problem})
    assert own
    with change(user):
        return _keep(private, [own, *others])


def seal_obstacles() -> Iterator[Obstacle]:
    key, address = SealKey.objects.first(), Laboratory.current().get_absolute_url()
    if key is None or not _private_path(key.fingerprint).exists():
        yield Obstacle(
            _("The key that seals PDFs is missing from the data folder. Restore it, or load another."), address
        )
    elif key.valid_until < timezone.now():
        yield Obstacle(_("The key that seals PDFs has run out. Load another."), address)


@lru_cache(2)
def _signer(path: Path, chain: str) -> Any:
    from asn1crypto import keys
    from pyhanko.keys import load_certs_from_pemder_data
    from pyhanko.sign.signers import SimpleSigner
    from pyhanko_certvalidator.registry import SimpleCertificateStore

    own, *others = load_certs_from_pemder_data(chain.encode())
    return SimpleSigner(own, keys.PrivateKeyInfo.load(path.read_bytes()), SimpleCertificateStore.from_certs(others))


def sealed(pdf: bytes) -> bytes:
    """With a PAdES B-B signature. It has no time stamp, which would need the network."""
    from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
    from pyhanko.sign import fields, signers

    key = SealKey.objects.all()[0]
    about = signers.PdfSignatureMetadata(
        field_name="Seal", subfilter=fields.SigSeedSubFilter.PADES, md_algorithm="sha256"
    )
    signed = signers.sign_pdf(
        IncrementalPdfFileWriter(io.BytesIO(pdf)), about, _signer(_private_path(key.fingerprint), key.chain)
    )
    return bytes(signed.getvalue())
