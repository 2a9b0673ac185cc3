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
from cryptography.hazmat.primitives.asymmetric.types import PrivateKeyTypes
from cryptography.hazmat.primitives.serialization import pkcs12
from django.conf import settings
from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from laboratory.models import Laboratory, SealKey
from records import clock
from records.access import Actor, require
from records.changes import change
from records.errors import Obstacle
from records.outages import Unavailable
from records.services.printing import printing_obstacles

_PROVISIONAL_FOR = dt.timedelta(days=50 * 365)
_LARGEST_FILE = 1 << 20
_WARNING = dt.timedelta(days=60)
_CURVES = {"secp256r1", "secp384r1", "secp521r1", "brainpoolP256r1", "brainpoolP384r1", "brainpoolP512r1"}
_FOR_DOCUMENTS = {
    "2.5.29.37.0",  # any use
    "1.3.6.1.5.5.7.3.4",  # e-mail protection, which most certificates for seals have
    "1.3.6.1.5.5.7.3.36",  # document signing, RFC 9336
    "1.3.6.1.4.1.311.10.3.12",  # Microsoft's document signing
    "1.2.840.113583.1.1.5",  # Adobe's authentic documents
}


def _private_path(fingerprint: str) -> Path:
    return Path(settings.LIMS_HOME, "keys", f"seal-{fingerprint[:32]}")


def _keep(private: PrivateKeyTypes, chain: Sequence[x509.Certificate], is_provisional: bool = False) -> SealKey:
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


def _unfitness(own: x509.Certificate) -> str:
    """Why a careful reader would not accept a seal made with this certificate's key."""
    key = own.public_key()
    if not (
        (isinstance(key, ec.EllipticCurvePublicKey) and key.curve.name in _CURVES)
        or (isinstance(key, rsa.RSAPublicKey) and key.key_size >= 2048)
    ):
        return _("The key must be RSA of at least 2048 bits, or on a NIST or Brainpool curve of at least 256 bits.")
    if isinstance(own.signature_hash_algorithm, hashes.MD5 | hashes.SHA1):
        return _("The key's certificate is signed with SHA-1 or MD5, which can be forged.")
    for use in (extension.value for extension in own.extensions):
        if isinstance(use, x509.KeyUsage) and not (use.digital_signature or use.content_commitment):
            return _("The key's certificate does not allow signatures.")
        if isinstance(use, x509.ExtendedKeyUsage) and _FOR_DOCUMENTS.isdisjoint(one.dotted_string for one in use):
            return _("The key's certificate is only for another use, such as TLS, and not for signing documents.")
    return ""


def _problem(own: x509.Certificate) -> str:
    if not own.not_valid_before_utc <= timezone.now() <= own.not_valid_after_utc:
        days = {"first": own.not_valid_before_utc.date(), "last": own.not_valid_after_utc.date()}
        return _("The key's certificate is valid only from %(first)s to %(last)s.") % days
    return _unfitness(own)


def load_key(user: Actor, content: bytes, passphrase: str = "") -> SealKey:
    """Neither the file nor its passphrase is kept."""
    require(user, SealKey.writers)
    try:
        if len(content) > _LARGEST_FILE:
            raise ValueError
        private, own, others = pkcs12.load_key_and_certificates(content, passphrase.encode() or None)
        problem = _problem(own) if private and own else _("The file needs both a private key and its certificate.")
    except (ValueError, UnsupportedAlgorithm):
        problem = _("The passphrase is wrong, or this is no PKCS#12 file.")
    if problem:
        raise ValidationError({"file": problem})
    assert private and own
    with change(user):
        return _keep(private, [own, *others])


def _key_in_use() -> SealKey:
    key: SealKey | None = SealKey.objects.first()
    if key is None or not _private_path(key.fingerprint).exists():
        raise Unavailable(
            gettext_noop("The key that seals PDFs is missing from the data folder. Restore it, or load another.")
        )
    if key.valid_until < timezone.now():
        raise Unavailable(gettext_noop("The key that seals PDFs has run out. Load another."))
    return key


def seal_obstacles() -> Iterator[Obstacle]:
    """What would keep a sealed PDF from being made. A time-stamping service that is down only delays it."""
    yield from printing_obstacles()
    try:
        _key_in_use()
    except Unavailable as error:
        yield Obstacle(error.obstacles[0].text, Laboratory.current().url("key"), SealKey.writers)


def key_runs_out(today: dt.date) -> dt.date | None:
    """Its last day, from 60 days before it."""
    key = SealKey.objects.first()
    day = Laboratory.current().day_of(key.valid_until) if key else None
    return day if day and day <= today + _WARNING else None


def seal_warnings() -> Iterator[str]:
    """They stop nothing yet. A key that an earlier release accepted stays in use until another is loaded."""
    if not (key := SealKey.objects.first()):
        return
    if key.valid_until >= timezone.now() and (day := key_runs_out(Laboratory.current().today())):
        text = _(
            "The key that seals PDFs runs out on %(day)s. Nothing can be issued after that, until you load another."
        )
        yield text % {"day": date_format(day)}
    if unfitness := _unfitness(x509.load_pem_x509_certificate(key.chain.encode())):
        yield _("Replace the key that seals PDFs.") + " " + unfitness


@lru_cache(2)
def _signer(path: Path, chain: str) -> Any:
    from asn1crypto import keys
    from pyhanko.keys import load_certs_from_pemder_data
    from pyhanko.sign.signers import SimpleSigner
    from pyhanko_certvalidator.registry import SimpleCertificateStore

    own, *others = load_certs_from_pemder_data(chain.encode())
    return SimpleSigner(own, keys.PrivateKeyInfo.load(path.read_bytes()), SimpleCertificateStore.from_certs(others))


def sealed(pdf: bytes) -> bytes:
    """With a PAdES B-B signature or, where a time-stamping service is set, B-T."""
    from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
    from pyhanko.sign import fields, signers

    key, stamper = _key_in_use(), None
    if settings.LIMS_TIME_STAMP_URL:
        from laboratory.services.time_stamps import time_stamper

        stamper = time_stamper(settings.LIMS_TIME_STAMP_URL)
    about = signers.PdfSignatureMetadata(
        field_name="Seal", subfilter=fields.SigSeedSubFilter.PADES, md_algorithm="sha256"
    )
    signed = signers.sign_pdf(
        IncrementalPdfFileWriter(io.BytesIO(pdf)),
        about,
        _signer(_private_path(key.fingerprint), key.chain),
        timestamper=stamper,
    )
    return bytes(signed.getvalue())
