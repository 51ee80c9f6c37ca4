from importlib import import_module

from django.apps import AppConfig


class SensorsConfig(AppConfig):
    name = "compliance.sensors"

    def ready(self) -> None:
        import_module("compliance.sensors.receivers")
