from importlib import import_module

from django.apps import AppConfig


class FactorsConfig(AppConfig):
    name = "compliance.factors"

    def ready(self) -> None:
        import_module("compliance.factors.receivers")
