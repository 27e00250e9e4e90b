"""Made-up result files, in the formats of the CEC competitions and of COCO."""

import ioh
import numpy as np


def falling_errors(rows=14, runs=51, seed=0):
    """A row for each checkpoint and a column for each run, with six digits at most."""
    errors = 1000 * np.random.default_rng(seed).uniform(0.3, 1, (rows, runs)).cumprod(axis=0)
    return np.array([[float(f"{error:.6g}") for error in row] for row in errors])


def table(numbers, separator=",", form="{:g}"):
    return "".join(separator.join(map(form.format, row)) + "\n" for row in numbers)


def write_files(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(text.encode() if isinstance(text, str) else text)
    return folder


def coco_files(instances=(1, 2, 1), *, modern=False, name="my algorithm"):
    """Runs on function 8 at size 2. Run k has the errors 900, 40, 4.1 + k and at last 3.5 + k."""
    heading = f"funcId = 8, DIM = 2, Precision = 1.000e-08, algId = '{name}'"
    columns = "% function evaluation | noise-free fitness - Fopt ({:.12e}) | best noise-free ...\n"
    if modern:
        heading = f"suite = 'bbob', {heading}, coco_version = '2.6', data_format = 'bbob-new2'"
        columns = "% f evaluations | g evaluations | best noise-free fitness - Fopt ({:.12e}) ...\n"
    entries = []
    logs = {"dat": "", "tdat": ""}
    for k, instance in enumerate(instances):
        optimum = ioh.get_problem(8, instance, 2).optimum.y
        lines = {
            "dat": [(1, 900), (7, 40), (60, 4.1 + k)],
            "tdat": [(1, 900), (10, 40), (100, 4.1 + k), (200, 3.5 + k)],
        }
        for kind, points in lines.items():
            logs[kind] += columns.format(optimum)
            for made, error in points:
                second = "0" if modern else f"{2 * error:+.9e}"
                value = f"{optimum + error:+.9e}"
                logs[kind] += f"{made} {second} {error:+.9e} {value} {value} +1.0e+00 -2.0e+00\n"
        entries.append(f"{instance}:200|{3.5 + k:.1e}")
    return {
        "exp/f8.info": f"{heading}\n% a comment\ndata_f8/f8_DIM2.dat, {', '.join(entries)}",
        **{f"exp/data_f8/f8_DIM2.{kind}": text for kind, text in logs.items()},
    }
