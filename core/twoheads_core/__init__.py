"""Problems and algorithms. Nothing here knows of queues or SQL."""

__version__ = "0.3.0"
