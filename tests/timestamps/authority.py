"""A timestamp authority on localhost: `openssl ts -reply`, behind a few lines of HTTP."""

import subprocess
from http.server import BaseHTTPRequestHandler, HTTPServer
from threading import Thread

CONFIG = """
[tsa]
default_tsa = ours
[ours]
serial = serial
signer_cert = certificate.pem
signer_key = key.pem
signer_digest = sha256
default_policy = 1.2.3.4
digests = sha256
ess_cert_id_alg = sha256
"""
NEW_KEY = (
    "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -noenc -keyout key.pem -out certificate.pem -days 2"
    " -subj /CN=Made-up -addext extendedKeyUsage=critical,timeStamping -addext keyUsage=digitalSignature"
)


class Authority:
    def __init__(self, folder):
        self.folder, self.certificate, self.queries, self.tamper = folder, folder / "certificate.pem", [], None
        folder.mkdir()
        (folder / "tsa.cnf").write_text(CONFIG)
        self.openssl(NEW_KEY)
        authority = self

        class Handler(BaseHTTPRequestHandler):
            def do_POST(self):
                authority.queries.append(query := self.rfile.read(int(self.headers["Content-Length"])))
                reply = (authority.tamper or authority.reply)(query)
                self.send_response(200)
                self.send_header("Content-Type", "application/timestamp-reply")
                self.end_headers()
                self.wfile.write(reply)

        self.server = HTTPServer(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server.server_port}/"
        Thread(target=self.server.serve_forever, kwargs={"poll_interval": 0.01}, daemon=True).start()

    def reply(self, query):
        (self.folder / "query").write_bytes(query)
        return self.openssl("ts -reply -config tsa.cnf -queryfile query")

    def openssl(self, arguments):
        return subprocess.run(["openssl", *arguments.split()], cwd=self.folder, capture_output=True, check=True).stdout

    def stop(self):
        self.server.shutdown()
        self.server.server_close()
