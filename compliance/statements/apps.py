from importlib import import_module

from django.apps import AppConfig


class StatementsConfig(AppConfig):
    name = "compliance.statements"

    def ready(self) -> None:
        import_module("compliance.statements.receivers")
