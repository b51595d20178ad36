"""Paces a loop that draws for ever, and keeps it going while the display is away."""

from __future__ import annotations

import logging
import math

from ..errors import Refused, Unconfirmed
from ..exchange import TRANSIENT
from ..fields import seconds
from ..steps import Steps, now, wait_until
from .flush import Flusher

LOG = logging.getLogger(__name__.partition(".")[0])
# Modbus exceptions for a display that is busy, or that its gateway cannot reach.
AWAY_CODES = (6, 10, 11)


class Frames:
    def __init__(
        self, flusher: Flusher, is_modbus: bool, interval: float, repaint: float | None
    ) -> None:
        self._flusher, self._is_modbus = flusher, is_modbus
        self._interval = seconds("interval", interval)
        self._repaint = math.inf if repaint is None else seconds("repaint", repaint)
        self._due = now()
        self._repaint_at = now() + self._repaint
        self._is_away = False

    def flush(self) -> Steps[None]:
        if now() >= self._repaint_at:
            self._flusher.must_repaint = True
            self._repaint_at = now() + self._repaint
        try:
            yield from self._flusher.flush()
        except (OSError, Unconfirmed, Refused, *TRANSIENT) as error:
            # Before any success, the cause is more likely a wrong setting than an outage.
            if not self._flusher.has_succeeded or not self._is_outage(error):
                raise
            if not self._is_away:
                LOG.warning("%s (trying again at each frame)", error)
            self._is_away = True
        else:
            if self._is_away:
                LOG.warning("the display is back")
            self._is_away = False

    def wait(self) -> Steps[None]:
        # Frames that were missed are not made up for.
        self._due = max(self._due + self._interval, now())
        return wait_until(self._due)

    def _is_outage(self, error: BaseException) -> bool:
        if isinstance(error, Refused):
            return self._is_modbus and error.code in AWAY_CODES
        return True
