import textwrap

import pytest

from ec8post.adapters import opensees
from ec8post.model.source import Request


@pytest.fixture
def read(ops, tmp_path):
    """Writes a script, and reads it through a child process."""

    def run(name, text, **settings):
        (tmp_path / name).write_text(textwrap.dedent(text))
        return opensees.read(
            Request((tmp_path / name,), {"model": {"length_unit": "m", "force_unit": "kN"}} | settings)
        )

    return run
