import pytest

from ec8post import InputError
from ec8post.adapters.opensees import load_opensees


@pytest.fixture
def ops():
    try:
        module = load_opensees()
    except InputError as error:
        pytest.skip(str(error))
    module.wipe()
    yield module
    module.wipe()
