"""Reading the runs that other people have published."""
