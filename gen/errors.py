"""The two ways a job ends badly. Each message is one sentence for the user."""


class InputError(ValueError):
    """The user asked for something that does not exist or does not fit. Exit status 2."""


class OptionError(InputError):
    """A method would serve the code, but not with one of the options that were given."""

    def __init__(self, message: str, *, option: str | None = None) -> None:
        super().__init__(message)
        self.option = option
        """The name of the option whose value does not fit, where one alone is at fault."""

    @classmethod
    def most_telling(cls, refusals: list[InputError]) -> InputError:
        """Of several methods' refusals, the first that names an option, or else the last."""
        return next((each for each in refusals if isinstance(each, cls)), refusals[-1])


class ToolError(RuntimeError):
    """A check failed, or an outside tool failed or is missing. Exit status 1."""
