from importlib import import_module

from django.apps import AppConfig


class LogbookConfig(AppConfig):
    name = "compliance.logbook"

    def ready(self) -> None:
        import_module("compliance.logbook.receivers")
