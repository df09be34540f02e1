"""Settings that only the OpenSees adapter reads."""

from pydantic import BaseModel, ConfigDict


class Spectrum(BaseModel):
    """[spectrum]: the seismic action, for a model that has none."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


class OpenSeesOptions(BaseModel):
    """[opensees]: how to run a script or read recorder files."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)
