from importlib import import_module

from django.apps import AppConfig
from django.urls import register_converter

from compliance.web.converters import DateConverter, YearConverter


class WebConfig(AppConfig):
    name = "compliance.web"

    def ready(self) -> None:
        register_converter(DateConverter, "date")
        register_converter(YearConverter, "year")
        import_module("compliance.web.receivers")
