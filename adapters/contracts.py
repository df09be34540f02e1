"""The core loads adapters by name, so it is here that mypy holds each to its protocol. Nothing imports this module."""

from ec8post.model.adapter import Adapter, Hdf5Adapter, OpenSeesAdapter, TablesAdapter

from . import csi, hdf5, mpco, opensees, tables

CSI: Adapter = csi
HDF5: Hdf5Adapter = hdf5
MPCO: Adapter = mpco
OPENSEES: OpenSeesAdapter = opensees
TABLES: TablesAdapter = tables
