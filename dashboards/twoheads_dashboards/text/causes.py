"""The cause of a failure, in one line."""


def cause_in_brief(cause: str) -> str:
    """The line of a traceback that names its last error, or the first line of any other text."""
    lines = cause.split("\n")
    if not cause.startswith("Traceback"):
        return lines[0]
    frames = [number for number, line in enumerate(lines) if line.startswith('  File "')]
    after_frames = lines[max(frames, default=0) + 1 :]
    return next((line for line in after_frames if line[:1].strip()), lines[-1])
