"""The exception and the warning."""


class Error(ValueError):
    """A job could not be done. `code` names the cause and never changes, while the message may.

    >>> try:
    ...     semidet.decompose([[1, 2], [3]])
    ... except semidet.Error as error:
    ...     print(error.code, "|", error)
    ragged | index [1]: this row has length 1, but the first has length 2
    """

    __module__ = "semidet"

    def __init__(self, message: str, code: str) -> None:
        super().__init__(message, code)
        self.code = code

    def __str__(self) -> str:
        return str(self.args[0])


class Note(UserWarning):
    """A result is right, but may not be about what the caller meant."""

    __module__ = "semidet"
