"""Whether a signed DCC, or the PDF around it, is still as it was signed. Who signed it is not established."""

import base64
import io
from collections.abc import Iterator

from cryptography import x509
from lxml import etree

from calibration.dcc.quantities import Element
from metrology.messages import InputError, Message
from metrology.messages import message as _

_DS = {"ds": "http://www.w3.org/2000/09/xmldsig#"}
_MOST = 10


def _intact(signer: str) -> Message:
    return _(
        "Its signature is intact, and names “%(signer)s”. Who holds that key, and whether its certificate is trusted, "
        "in date or revoked, has not been checked.",
        signer=signer[:200],
    )


def _unchecked() -> Message:
    return _("It has a signature that could not be checked. Nothing is known of who signed it, or of changes since.")


def _broken() -> InputError:
    return InputError(
        _("The file does not match its signature: it was changed after signing. Ask the issuer for it again.")
    )


def _xml_note(root: Element, signature: Element) -> Message:
    from signxml import SignatureConfiguration, XMLVerifier
    from signxml.exceptions import InvalidDigest, InvalidSignature

    references = signature.findall("ds:SignedInfo/ds:Reference", _DS)
    own = {"", *(f"#{root.get(name)}" for name in ("Id", "ID", "id") if root.get(name))}
    if signature.getparent() is not root or not any(one.get("URI") in own for one in references):
        return _("Its signature covers only a part of it, and was not checked.")
    # A filter that the library does not apply would make a sound file seem altered.
    is_plain = not signature.xpath(
        ".//ds:Transform[contains(@Algorithm, 'xpath') or *[contains(name(), 'XPath')]]", namespaces=_DS
    )
    failures = []
    for text in signature.xpath("ds:KeyInfo//ds:X509Certificate/text()", namespaces=_DS)[:_MOST] if is_plain else ():
        try:
            certificate = x509.load_der_x509_certificate(base64.b64decode(text))
            expected = SignatureConfiguration(
                location="./",
                expect_references=len(references),
                verification_time=certificate.not_valid_before_utc,
                ignore_ambiguous_key_info=True,
            )
            XMLVerifier().verify(root, x509_cert=certificate, expect_config=expected, validate_schema=False)
            return _intact(certificate.subject.rfc4514_string())
        except Exception as failure:  # a foreign signature can fail in any way
            failures.append(failure)
    is_altered = any(isinstance(one, InvalidDigest) for one in failures)
    if is_altered or (failures and all(type(one) is InvalidSignature and "failed" in str(one) for one in failures)):
        raise _broken()
    return _unchecked()


def xml_signature_notes(content: bytes) -> list[Message]:
    """`content` is known to be sound XML without a document type."""
    root = etree.fromstring(content.lstrip(), etree.XMLParser(resolve_entities=False, no_network=True))
    signatures = root.findall(".//ds:Signature", _DS)
    if len(signatures) < 2:
        return [_xml_note(root, signatures[0])] if signatures else []
    return [_unchecked()]  # whether one covers the others is each issuer's own choice


def _pdf_notes(content: bytes) -> Iterator[Message]:
    from pyhanko.pdf_utils.reader import PdfFileReader
    from pyhanko.sign.diff_analysis import ModificationLevel
    from pyhanko.sign.validation import validate_pdf_signature
    from pyhanko_certvalidator import ValidationContext

    for signature in PdfFileReader(io.BytesIO(content), strict=False).embedded_regular_signatures[:_MOST]:
        context = ValidationContext(trust_roots=[signature.signer_cert], allow_fetching=False)
        status = validate_pdf_signature(signature, context)
        if not (status.intact and status.valid):
            raise _broken()
        if status.modification_level in (None, ModificationLevel.OTHER):
            yield _("The PDF was added to after it was signed, so its signature does not vouch for these figures.")
        else:
            yield _intact(status.signing_cert.subject.human_friendly)


def pdf_signature_notes(content: bytes) -> list[Message]:
    try:
        return list(_pdf_notes(content)) if b"/ByteRange" in content else []
    except InputError:
        raise
    except Exception:  # likewise
        return [_unchecked()]
