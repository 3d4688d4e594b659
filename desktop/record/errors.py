"""What can go wrong with a record. Each message is fit to show to a controller."""


class RecordError(Exception):
    def __init__(self, record: str, cause: str) -> None:
        super().__init__(f"{record}: {cause}")
        self.record, self.cause = record, cause


class RecordUnusable(RecordError):
    """It is missing, damaged, not a record, or from a newer version. It has not been touched."""


class RecordTooNew(RecordUnusable):
    """A newer version made it, so it is not damaged and must never be set aside."""


class RecordEmpty(RecordUnusable):
    """Its tables have been made, but nobody has opened it on a network."""


class RecordUnavailable(RecordError):
    """It is sound but cannot be used just now: locked, read-only, full or out of reach."""


class StandbyAwaited(RecordUnavailable):
    def __init__(self, record: str) -> None:
        super().__init__(record, "the server is waiting for its standby, which is not answering")


class PasswordWanted(RecordUnavailable):
    def __init__(self, record: str) -> None:
        super().__init__(record, "the server wants this database account’s password")


class CommitInDoubt(RecordUnavailable):
    """A commit was sent and no answer came, so it may or may not have been made."""
