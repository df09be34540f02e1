"""The logo of a title block, as an image that needs no other file."""

import base64
import os
import re
from pathlib import Path

from ec8post.model.model import Model
from ec8post.model.problems import InputError, Problem
from ec8post.util.text import did_you_mean, quoted

MOST_BYTES = 2 << 20
_FORMATS = {
    "image/png": rb"\x89PNG\r\n\x1a\n",
    "image/jpeg": rb"\xff\xd8\xff",
    # A browser runs no script and fetches nothing for an SVG in an `img`.
    "image/svg+xml": rb"(?s)(\xef\xbb\xbf)?\s*(<[?!].{0,4000})?<svg\s",
}


def logo_address(model: Model) -> str:
    """A data address, or nothing where [project] names no logo. Raises InputError.

    A package is sent to others, and the project may have come from someone else. So only an image in the project's own
    folder is taken.
    """
    name = model.settings.project.logo
    if not name:
        return ""
    file = model.project_file or next(iter(model.source_paths), None)

    def refusal(fault: str, mend: str) -> InputError:
        message = f"The logo {quoted(name)} {fault}"
        return InputError(Problem(message, file.name if file else "", column="project.logo", mend=mend))

    if file is None:
        raise refusal("cannot be found, as the model was not read from a file", "Load the project from its folder")
    folder, beside = file.parent.resolve(), f"Put the image beside {file.name}, and give its name"
    try:
        path = Path(os.path.realpath(folder / name.replace("\\", "/")))
        if not path.is_relative_to(folder):
            raise refusal("lies outside the project's folder", beside)
        if not path.is_file():
            raise refusal("is not there", did_you_mean(name, [other.name for other in folder.iterdir()], beside))
        with path.open("rb") as image:
            content = image.read(MOST_BYTES + 1)
    except (OSError, ValueError) as error:
        raise refusal(f"cannot be read: {getattr(error, 'strerror', None) or error}", beside) from None
    if len(content) > MOST_BYTES:
        raise refusal(f"is larger than {MOST_BYTES >> 20} MiB", "Save a smaller copy")
    kind = next((kind for kind, start in _FORMATS.items() if re.match(start, content)), None)
    if kind is None:
        raise refusal("is not a PNG, JPEG or SVG image", "Save it as one of those")
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"
