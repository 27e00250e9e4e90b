"""A helper module of the released stores. It is part of two revisions: never edit it."""

import numpy as np


def centre(size, instance):
    return np.random.default_rng(1000 + instance).uniform(-2, 2, size)


def squared_distance(vectors, point):
    return ((vectors - point) ** 2).sum(axis=-1)
