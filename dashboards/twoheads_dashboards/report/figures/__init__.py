"""The figures of a report. Each function gives a list, empty if there is nothing to draw."""
