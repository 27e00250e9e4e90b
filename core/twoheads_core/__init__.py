"""The model, its readers and its algorithms. Nothing here knows of queues or SQL."""

__version__ = "0.1.0"
