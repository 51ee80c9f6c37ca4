"""Django reads a request without a Content-Length as empty, and gunicorn gives none for a chunked one."""

from collections.abc import Iterable
from tempfile import SpooledTemporaryFile
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

# Far above our own limits, so that a request or file past them gets our explanation.
MAX_BODY_BYTES = 256 * 2**20
IN_MEMORY = 2**20


def with_known_lengths(application: WSGIApplication) -> WSGIApplication:
    def answer(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        if environ.get("CONTENT_LENGTH") or "chunked" not in environ.get("HTTP_TRANSFER_ENCODING", "").lower():
            return application(environ, start_response)
        with SpooledTemporaryFile(IN_MEMORY) as body:
            while chunk := environ["wsgi.input"].read(IN_MEMORY):
                body.write(chunk)
                if body.tell() > MAX_BODY_BYTES:
                    start_response("413 Content Too Large", [("Content-Type", "text/plain")])
                    return [b"The request is too large."]
            environ["CONTENT_LENGTH"], environ["wsgi.input"] = str(body.tell()), body
            body.seek(0)
            return application(environ, start_response)

    return answer
