from importlib import import_module

from django.apps import AppConfig


class AssessmentsConfig(AppConfig):
    name = "compliance.assessments"

    def ready(self) -> None:
        import_module("compliance.assessments.receivers")
