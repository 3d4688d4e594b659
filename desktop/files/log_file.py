"""The log file, for faults in the program. What happens on the railway goes in the record."""

import logging
import sys
from logging.handlers import RotatingFileHandler
from pathlib import Path

from desktop import __version__
from desktop.files.settings import data_folder


def log_file() -> Path:
    return data_folder() / "pilotstaff.log"


def start_log() -> None:
    try:
        log_file().parent.mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(log_file(), maxBytes=10**6, backupCount=2, encoding="utf-8")
    except OSError as error:
        print(f"pilotstaff: no log will be kept: {error}", file=sys.stderr)
        return
    logging.raiseExceptions = False  # A full disk is told of in the banner, and not by a traceback.
    handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(name)s: %(message)s"))
    log = logging.getLogger("desktop")
    log.addHandler(handler)
    log.setLevel(logging.INFO)
    log.info("Pilotstaff %s started", __version__)
