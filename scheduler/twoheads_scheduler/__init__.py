"""Campaign files, their grids of runs, and getting those runs to workers through Redis."""
