"""A small rotating log on this machine. Nothing is ever sent anywhere."""

import logging
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path

from sfctp_gui.system.folders import user_folder


class _QuietHandler(RotatingFileHandler):
    """Makes its folder only when there is something to log, and never fails for want of one."""

    def emit(self, record: logging.LogRecord) -> None:
        with suppress(OSError):
            Path(self.baseFilename).parent.mkdir(parents=True, exist_ok=True)
            super().emit(record)

    def handleError(self, record: logging.LogRecord) -> None:
        """A full disk or a second window holding the file is no reason to trouble the planner."""


def log_path() -> Path:
    """In this user's own folder for logs."""
    return user_folder("log") / "sfctp.log"


def start_log() -> Path:
    """Send the package's log to its file. Returns the path."""
    handler = _QuietHandler(log_path(), maxBytes=500_000, backupCount=3, encoding="utf-8", delay=True)
    handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(name)s: %(message)s"))
    logger = logging.getLogger("sfctp_gui")
    for old in logger.handlers:
        old.close()
    logger.handlers = [handler]
    return log_path()
