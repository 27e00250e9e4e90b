"""The jobs of workers that `run --slurm` keeps in Slurm."""
