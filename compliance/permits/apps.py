from importlib import import_module

from django.apps import AppConfig


class PermitsConfig(AppConfig):
    name = "compliance.permits"

    def ready(self) -> None:
        import_module("compliance.permits.receivers")
