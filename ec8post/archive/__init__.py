"""Reports that are kept in the model's HDF5 file: attaching, verifying and comparing them."""
