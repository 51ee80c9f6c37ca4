import socket
from wsgiref.types import WSGIApplication

from gunicorn.app.base import BaseApplication

from compliance.wsgi import application


class Server(BaseApplication):
    """Forks from a process that has migrated the database and loaded the project."""

    def __init__(self, listener: socket.socket, workers: int) -> None:
        self._options = {
            "bind": f"fd://{listener.detach()}",
            "workers": workers,
            "worker_class": "gthread",
            "threads": 4,
            # An import through the API is stored within its request.
            "graceful_timeout": 60,
            # Longer than the proxy's, or it sends a request into a connection that is just being closed.
            "keepalive": 40,
            "loglevel": "warning",
            "control_socket_disable": True,
        }
        super().__init__()

    def load_config(self) -> None:
        for name, value in self._options.items():
            if name in self.cfg.settings:
                self.cfg.set(name, value)

    def load(self) -> WSGIApplication:
        return application
