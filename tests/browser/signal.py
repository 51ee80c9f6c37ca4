import socket
from contextlib import suppress
from threading import Thread


class Signal:
    """A relay between one phone and the server that can be cut. Playwright's offline mode misses service workers."""

    def __init__(self, server_port):
        self.is_up, self.server_port, self.connections = True, server_port, []
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.url = f"http://localhost:{self.listener.getsockname()[1]}"
        Thread(target=self._accept, daemon=True).start()

    def cut(self):
        self.is_up = False
        while self.connections:
            with suppress(OSError), self.connections.pop() as connection:
                connection.shutdown(socket.SHUT_RDWR)

    def close(self):
        self.connections.append(self.listener)
        self.cut()

    def _accept(self):
        with suppress(OSError):
            while True:
                phone, _ = self.listener.accept()
                if not self.is_up:
                    phone.close()
                    continue
                server = socket.create_connection(("127.0.0.1", self.server_port))
                self.connections += [phone, server]
                for ends in ((phone, server), (server, phone)):
                    Thread(target=self._relay, args=ends, daemon=True).start()

    @staticmethod
    def _relay(source, sink):
        with suppress(OSError):
            sink.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            while data := source.recv(65536):
                sink.sendall(data)
            sink.shutdown(socket.SHUT_WR)
