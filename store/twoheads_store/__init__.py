"""The SQL store: the only record of campaigns and runs, and the judge of who owns a run."""
