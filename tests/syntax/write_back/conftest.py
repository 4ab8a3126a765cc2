import pytest

from tests.syntax.write_back.owl_api import OwlApi, class_path


@pytest.fixture(scope="session")
def owl_api():
    if class_path() is None:
        pytest.skip("needs a JDK and OWL API (Debian's libowlapi-java)")
    api = OwlApi()
    yield api
    api.close()
