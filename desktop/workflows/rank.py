"""How likely an offer is to be what the controller wants next."""

from enum import IntEnum, auto


class Rank(IntEnum):
    """Likeliest first. Offers of one rank keep the order in which they were made."""

    TAKE_STOCK = auto()
    CARRY_ON = auto()

    # Something is moving, or is about to.
    DANGER = auto()
    NEXT_MOVE = auto()
    REPORT_DUE = auto()
    ANSWER_AWAITED = auto()

    # The line is held up.
    RESCUE = auto()
    HALVES_BROUGHT = auto()
    PUT_RIGHT = auto()
    BRING_BACK = auto()
    REOPEN = auto()
    REOPEN_OTHERWISE = auto()

    # Trains are being worked by token.
    TRAIN_WAITING = auto()
    SPECIAL_AUTHORITY = auto()
    PUT_AWAY = auto()
    TOKEN_WANTED = auto()
    OTHER_OUTCOME = auto()
    LOOSE_END = auto()
    CALL_OFF = auto()
    FAULT_OVER = auto()
    WIND_UP = auto()
    BY_ROAD = auto()

    # Nothing calls for it.
    SIGNALLED_TRAIN = auto()
    BEGIN_WORKING = auto()
    UNDO_BEGINNING = auto()
    PREPARE = auto()
    SELDOM = auto()
    WORK_ON_TRACK = auto()

    UNLIKELY = auto()
    """It is only in the menus."""
