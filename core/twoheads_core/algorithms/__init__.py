"""The algorithms: how they are named, and how each makes a run."""
