"""OpenSees: a live OpenSeesPy model, an unmodified script, or recorder files."""

from typing import TYPE_CHECKING, Any

from .library import load_opensees, preload_blas

if TYPE_CHECKING:
    from .capture import Capture

__all__ = ["Capture", "load_opensees"]


def __getattr__(name: str) -> Any:
    if name != "Capture":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from .capture import Capture

    # Whoever asks for Capture is about to import openseespy.
    preload_blas()
    return Capture
