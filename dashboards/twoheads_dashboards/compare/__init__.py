"""Reading the tables of scores that `compare` is given."""
