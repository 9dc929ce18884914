import gc

import pytest
from hypothesis import settings
from jinja2 import FileSystemBytecodeCache

from webapp import create_app
from webapp.text.i18n import use_language

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


def pytest_collection_finish():
    """Looking through every module and test for garbage, again and again, took a tenth of the time."""
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.fixture(autouse=True)
def _english():
    with use_language("en"):
        yield


@pytest.fixture(scope="session")
def compiled_templates(tmp_path_factory):
    return FileSystemBytecodeCache(tmp_path_factory.mktemp("templates"))


@pytest.fixture
def app(tmp_path, compiled_templates):
    app = create_app({"DATABASE_URL": f"sqlite:///{tmp_path}/test.sqlite3", "RATELIMIT_ENABLED": False})
    app.jinja_env.bytecode_cache = compiled_templates
    return app


@pytest.fixture
def client(app):
    return app.test_client()
