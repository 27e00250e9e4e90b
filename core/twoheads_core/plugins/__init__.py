"""Users' code: loading it, and telling its revisions apart."""
