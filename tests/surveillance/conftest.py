import pytest

from tests.surveillance.helpers import Desk


@pytest.fixture
def desk(tmp_path):
    return Desk(tmp_path)
