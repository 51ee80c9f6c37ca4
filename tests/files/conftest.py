import pytest
from django.core.files.uploadedfile import SimpleUploadedFile


def as_file(content, name="log.csv"):
    return SimpleUploadedFile(name, content if isinstance(content, bytes) else content.encode())


@pytest.fixture
def upload(api, logbook):
    def post(content, name="log.csv", **choices):
        return api.post(f"{logbook.api}/imports/", {"file": as_file(content, name), **choices}, format="multipart")

    return post
