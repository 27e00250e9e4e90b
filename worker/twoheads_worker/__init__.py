"""The Celery worker: claim runs, solve them, record the results."""
