import pytest

from ec8post import InputError
from ec8post.adapters import csi
from ec8post.model.source import Request
from tests.adapters.csi.exports import write_workbook


@pytest.fixture
def read(tmp_path):
    """Reads tables, through a workbook."""

    def read(tables, **settings):
        return csi.read(Request((write_workbook(tmp_path / "model.xlsx", tables),), settings))

    return read


@pytest.fixture
def refusal(read):
    def refusal(tables, **settings):
        with pytest.raises(InputError) as error:
            read(tables, **settings)
        return str(error.value)

    return refusal
