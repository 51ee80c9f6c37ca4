from importlib import import_module

from django.apps import AppConfig


class InspectionsConfig(AppConfig):
    name = "compliance.inspections"

    def ready(self) -> None:
        import_module("compliance.inspections.receivers")
