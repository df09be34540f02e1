import json

import pytest

from ec8post import InputError
from ec8post.adapters.opensees.script.notebook import read_cells


def notebook(*sources, **metadata):
    cells = [{"cell_type": "code", "source": source.splitlines(keepends=True)} for source in sources]
    return json.dumps({"cells": [{"cell_type": "markdown", "source": "# Title"}, *cells], "metadata": metadata})


def test_magics_go_and_the_code_that_they_wrap_stays(tmp_path):
    (tmp_path / "part.py").write_text("d = c + 1")
    sources = (
        "%matplotlib inline\n!pip install x\nlen?\na = 1",
        "%%time\nif a:\n    %load_ext x\n    b = (7\n% 4)",
        "%%bash\nexit 1",
        f"%time c = b + 1\ntext = '''\n%d\n!'''\n%run -i {tmp_path / 'part'}",
    )
    (tmp_path / "model.ipynb").write_text(notebook(*sources))
    cells, names = read_cells(tmp_path / "model.ipynb"), {}
    for cell in cells:
        exec(cell.code, names)
    assert [names[name] for name in ("a", "b", "c", "d", "text")] == [1, 3, 4, 5, "\n%d\n!"]
    assert [cell.skipped for cell in cells] == [("%matplotlib", "!pip", "len?"), ("%load_ext",), ("%%bash",), ()]


@pytest.mark.parametrize(
    ("text", "message"),
    [("{", "not a notebook"), ("[]", "not a notebook"), (notebook(kernelspec={"language": "julia"}), "is in julia")],
)
def test_other_files_are_refused(tmp_path, text, message):
    (tmp_path / "model.ipynb").write_text(text)
    with pytest.raises(InputError, match=message):
        read_cells(tmp_path / "model.ipynb")


def test_an_error_names_its_cell_and_line(read):
    with pytest.raises(InputError, match=r"model\.ipynb, cell 3, row 2: The script raised ZeroDivisionError"):
        read("model.ipynb", notebook("display(1)", "%pwd\n1 / 0"))
