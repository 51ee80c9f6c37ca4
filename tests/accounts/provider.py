"""A small OpenID Connect provider on localhost, which signs in whoever the test names."""

import json
import time
from base64 import urlsafe_b64encode
from hashlib import sha256
from http.server import BaseHTTPRequestHandler, HTTPServer
from threading import Thread
from urllib.parse import parse_qsl, urlencode, urlsplit

import jwt

CLIENT, SECRET = "stalboek", "a-secret-of-at-least-thirty-two-bytes"


class Provider(HTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url, self.person, self.challenge = f"http://127.0.0.1:{self.server_port}", {}, None
        self.audience = CLIENT
        Thread(target=self.serve_forever, kwargs={"poll_interval": 0.01}, daemon=True).start()

    def stop(self):
        self.shutdown()
        self.server_close()


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        address, url = urlsplit(self.path), self.server.url
        if address.path == "/authorization":
            asked = dict(parse_qsl(address.query))
            self.server.challenge = asked["code_challenge"]
            self.send_response(302)
            self.send_header("Location", f"{asked['redirect_uri']}?{urlencode({'code': 'c', 'state': asked['state']})}")
            return self.end_headers()
        endpoints = {f"{name}_endpoint": f"{url}/{name}" for name in ("authorization", "token", "userinfo")}
        return self.answer(
            self.server.person if address.path == "/userinfo" else endpoints | {"issuer": url, "jwks_uri": url}
        )

    def do_POST(self):
        sent = dict(parse_qsl(self.rfile.read(int(self.headers["Content-Length"])).decode()))
        proof = urlsafe_b64encode(sha256(sent["code_verifier"].encode()).digest()).decode().rstrip("=")
        if (sent["client_secret"], proof) != (SECRET, self.server.challenge):
            return self.send_error(400)
        claims = {"iss": self.server.url, "aud": self.server.audience, "exp": time.time() + 60, **self.server.person}
        return self.answer({"access_token": "t", "token_type": "Bearer", "id_token": jwt.encode(claims, SECRET)})

    def answer(self, body):
        self.send_response(200)
        self.send_header("Content-Type", "application/json")
        self.end_headers()
        self.wfile.write(json.dumps(body).encode())
