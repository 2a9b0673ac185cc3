"""The way to the mail server: with a time limit, and telling a refusal from an outage (RFC 5321, 4.2.1)."""

import smtplib
import socket
import ssl
import threading
from collections.abc import Sequence
from contextlib import suppress

from django.core.mail import EmailMessage
from django.core.mail.backends import smtp
from django.core.mail.message import sanitize_address

from records.outages import AddressRefused, Hopeless

_LOST = (smtplib.SMTPServerDisconnected, ssl.SSLEOFError, ssl.SSLZeroReturnError, ssl.SSLSyscallError)


class _Plain(smtplib.SMTP):
    def getreply(self) -> tuple[int, bytes]:
        """The socket's own limit starts anew with each byte, and a server may send them one by one for ever."""
        limit = threading.Timer(self.timeout, self._hang_up)
        limit.daemon = True
        limit.start()
        try:
            return super().getreply()
        finally:
            limit.cancel()

    def _hang_up(self) -> None:
        with suppress(OSError):
            if line := self.sock:
                socket.socket.shutdown(line, socket.SHUT_RDWR)  # beneath TLS, which is busy reading


class _Encrypted(_Plain, smtplib.SMTP_SSL):
    pass


def _answer(code: int, text: bytes | str) -> str:
    words = text.decode(errors="replace") if isinstance(text, bytes) else text
    return " ".join([str(code), *words.replace("\0", "").split()])[:500]


class Backend(smtp.EmailBackend):
    """What is not `Hopeless` may pass: an answer of 4xx, or a connection that was not made or was lost."""

    @property
    def connection_class(self) -> type[smtplib.SMTP]:
        return _Encrypted if self.use_ssl else _Plain

    def send_messages(self, email_messages: Sequence[EmailMessage]) -> int:
        for address in (address for message in email_messages for address in message.recipients()):
            try:
                sanitize_address(address, "utf-8")
            except ValueError as error:
                raise AddressRefused(address, str(error)) from error
        try:
            return super().send_messages(email_messages)
        except smtplib.SMTPRecipientsRefused as error:
            address, (code, text) = next(iter(error.recipients.items()))
            if code < 500:
                raise
            # Some servers wait for the recipient before they say that the sender must sign in.
            raise (
                Hopeless(_answer(code, text)) if code == 530 else AddressRefused(address, _answer(code, text))
            ) from None
        except smtplib.SMTPResponseException as error:
            if error.smtp_code < 500:
                raise
            answer = _answer(error.smtp_code, error.smtp_error)
            if isinstance(error, smtplib.SMTPDataError):
                raise AddressRefused(", ".join(email_messages[0].recipients()), answer) from None
            raise Hopeless(answer) from None
        except _LOST:
            raise
        except (smtplib.SMTPException, ssl.SSLError) as error:  # it lacks STARTTLS, or its certificate does not hold
            raise Hopeless(str(error)) from error
        finally:
            with suppress(OSError):
                self.close()  # Django leaves it open after a refused sign-in
