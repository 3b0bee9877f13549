"""A sweep on disk: its checkpoints, its HDF5 file and its CSV table."""
