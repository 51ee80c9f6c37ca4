from asn1crypto import cms
from pyhanko.sign.timestamps import TimestampRequestError
from pyhanko.sign.timestamps.requests_client import RequestsHTTPTimeStamper

LONGEST_TOKEN = 16_000


class CheckedTimeStamper(RequestsHTTPTimeStamper):
    """pyHanko checks an answer's nonce but not what it stamps, and lets the errors of a garbled one through."""

    async def async_timestamp(self, message_digest: bytes, md_algorithm: str) -> cms.ContentInfo:
        try:
            token = await super().async_timestamp(message_digest, md_algorithm)
            stamped = token["content"]["encap_content_info"]["content"].parsed["message_imprint"]["hashed_message"]
        except (AttributeError, LookupError, TypeError, ValueError):
            raise TimestampRequestError("Its answer is no timestamp.") from None
        if stamped.native != message_digest or len(token.dump()) > LONGEST_TOKEN:
            raise TimestampRequestError("It stamped something else, or its token is too long.")
        return token
