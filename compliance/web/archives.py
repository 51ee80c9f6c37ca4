import json
from zipfile import ZipFile

from django.core.serializers.json import DjangoJSONEncoder


def write_json(archive: ZipFile, name: str, data: object) -> None:
    archive.writestr(name, json.dumps(data, indent=1, ensure_ascii=False, cls=DjangoJSONEncoder))
