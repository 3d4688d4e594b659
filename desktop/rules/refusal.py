"""What `decide` answers when an action may not be done."""


class Refusal(Exception):
    """What is wrong, by which rule, and what would put it right."""

    def __init__(self, rule: str, message: str, remedy: str = "") -> None:
        super().__init__(message)
        self.rule = rule
        self.message = message
        self.remedy = remedy
