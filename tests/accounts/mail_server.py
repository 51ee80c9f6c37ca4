"""An SMTP server on localhost that answers as a test tells it to."""

from email import message_from_bytes, policy
from socketserver import StreamRequestHandler, ThreadingTCPServer
from threading import Event, Thread


class MailServer(ThreadingTCPServer):
    daemon_threads = True

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.port, self.received, self.recipients, self.closing = self.server_address[1], [], 0, Event()
        self.answers = {}
        """By step: `greeting`, a command, or `.` for the end of the message. With `None` it stays silent."""
        Thread(target=self.serve_forever, kwargs={"poll_interval": 0.01}, daemon=True).start()

    def __exit__(self, *_):
        self.closing.set()
        self.shutdown()
        self.server_close()


class Handler(StreamRequestHandler):
    def handle(self):
        self.say("greeting", 220)
        for line in self.rfile:
            command = line[:4].decode().upper()
            self.server.recipients += command == "RCPT"
            self.say(command, {"DATA": 354, "QUIT": 221}.get(command, 250))
            if command == "DATA":
                message = b"".join(iter(self.rfile.readline, b".\r\n"))
                self.server.received.append(message_from_bytes(message, policy=policy.default))
                self.say(".", 250)

    def say(self, step, usually):
        if (code := self.server.answers.get(step, usually)) is None:
            self.server.closing.wait()
        else:
            self.wfile.write(f"{code} so\r\n".encode())
