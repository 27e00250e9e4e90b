"""The broker, workers and Flower that `run` and `up` start on this machine."""
