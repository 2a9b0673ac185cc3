"""RFC 3161 time stamps for the seal. The service is sent a hash, and nothing of the document."""

import hashlib
from functools import lru_cache

from asn1crypto import cms
from django.utils.translation import gettext_noop
from pyhanko.sign.general import extract_certificate_info
from pyhanko.sign.timestamps import HTTPTimeStamper, TimestampRequestError
from pyhanko.sign.validation.generic_cms import validate_sig_integrity

from records.outages import Unavailable

_PATIENCE_S = 10
_NO_ANSWER = gettext_noop("The time-stamping service does not answer, or gives no stamp.")
_UNSOUND = gettext_noop("The time-stamping service gave a stamp that is not valid for this PDF.")


def _is_sound(token: cms.ContentInfo, digest: bytes) -> bool:
    """It is for this signature, and its own signature holds. Whom to trust is for the PDF's reader to say."""
    signed = token["content"]
    stamp, signer = signed["encap_content_info"]["content"], signed["signer_infos"][0]
    own = hashlib.new(signer["digest_algorithm"]["algorithm"].native, bytes(stamp)).digest()
    certificate = extract_certificate_info(signed).signer_cert
    return (
        stamp.parsed["message_imprint"]["hashed_message"].native == digest
        and certificate.not_valid_before <= stamp.parsed["gen_time"].native <= certificate.not_valid_after
        and all(validate_sig_integrity(signer, certificate, "tst_info", own))
    )


class _Service(HTTPTimeStamper):
    async def async_timestamp(self, message_digest: bytes, md_algorithm: str) -> cms.ContentInfo:
        try:
            token = await super().async_timestamp(message_digest, md_algorithm)
            is_sound = _is_sound(token, message_digest)
        except (TimestampRequestError, TimeoutError) as error:
            raise Unavailable(_NO_ANSWER) from error
        except Exception as error:  # an answer that cannot be read fails in many ways
            raise Unavailable(_UNSOUND) from error
        if not is_sound:
            raise Unavailable(_UNSOUND)
        return token


@lru_cache(1)
def time_stamper(url: str) -> HTTPTimeStamper:
    """Kept, since a new one asks for a further stamp to learn their size."""
    return _Service(url, timeout=_PATIENCE_S)
