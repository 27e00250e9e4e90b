"""The twoheads command, for a scheduler that dies at the worst moment once a file `doom` appears.

That is when it has committed a claim or the end of a task, and is about to say so.
"""

import os
import signal
from collections.abc import Mapping
from pathlib import Path

from twoheads.cli import main
from twoheads_scheduler.mail import Inbox
from twoheads_store.reports import Answer

_DOOM = Path("doom")
_answer = Inbox.answer


def _answer_or_die(inbox: Inbox, answers: Mapping[str, Answer]) -> None:
    if _DOOM.exists() and any(each.claim or each.closed for each in answers.values()):
        _DOOM.unlink()
        os.kill(os.getpid(), signal.SIGKILL)
    _answer(inbox, answers)


if __name__ == "__main__":
    Inbox.answer = _answer_or_die
    main()
