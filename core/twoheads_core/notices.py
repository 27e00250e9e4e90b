"""The one logger, through which twoheads tells its user what is neither result nor error."""

import logging

notices = logging.getLogger("twoheads")
