"""What the user's options come to, once the code's defaults and the ports' needs are added."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple

from majlogic.gen.architecture import Architecture
from majlogic.gen.codes.code import BIT, Code
from majlogic.gen.errors import InputError, OptionError
from majlogic.gen.options import GENERAL, PORT_OPTIONS, Options, flag
from majlogic.gen.wording import either

_BYTE = 8

_SHAPE = ("form", "width")


class Attempt(NamedTuple):
    """One reading of a request."""

    stated: Options
    """The user's options with the code's defaults. A design keeps these."""
    implied: dict[str, Any]
    """The form or the width that the ports call for."""

    @property
    def options(self) -> Options:
        return replace(self.stated, **self.implied)

    def explain(
        self, refusal: InputError, narrowing: str | None, asked: list[Architecture]
    ) -> InputError:
        """The refusal, reworded if need be so that it names an option that the user gave."""
        if not isinstance(refusal, OptionError):
            if narrowing and len(asked) == 1:
                needed = either(asked[0].methods)
                return OptionError(f"{flag(narrowing)} needs {needed}, but {refusal}")
        elif refusal.option == "form" and "form" in self.implied:
            cause = "--syndrome" if self.stated.syndrome else "--ports plain"
            return OptionError(f"{cause} needs --form parallel, but {refusal}")
        return refusal


def attempts(code: Code, options: Options) -> list[Attempt]:
    """The readings of a request, in order of preference. The first that has a design is taken.

    A standard's form and width give way where no decoder has them with the other options. Its
    method gives way to any option that names a decoder, and its other defaults to `--method` alone.
    """
    defaults: dict[str, Any] = {
        name: value for name, value in code.defaults if getattr(options, name) is None
    }
    if options.names_a_decoder:
        defaults.pop("method", None)
    if options.mask == "stuck":
        # All ones is then to fail, and not to be read as an erased sector.
        defaults.pop("blank", None)
    if options.ports != "stream":
        defaults.pop("width", None)
    readings = [defaults, {name: value for name, value in defaults.items() if name not in _SHAPE}]
    if options.method:
        readings += [{name: value for name, value in defaults.items() if name in _SHAPE}, {}]
    found, refusal = [], None
    for stated in dict.fromkeys(replace(options, **reading) for reading in readings):
        try:
            found += [Attempt(stated, implied) for implied in _implied_by_ports(code, stated)]
        except OptionError as error:
            refusal = error
    if refusal and not found:
        raise refusal
    return found


def _implied_by_ports(code: Code, options: Options) -> list[dict[str, Any]]:
    """The forms and widths that suit the ports, in order of preference."""
    binary, parallel = code.alphabet == BIT, options.form == "parallel"
    if parallel and options.width:
        raise OptionError("--width does not apply to the form parallel, which takes a word")
    if options.ports == "axi" and options.reset and not options.reset.endswith("low"):
        raise OptionError(
            f"--reset must be low or async-low with --ports axi, whose aresetn is active low, "
            f"not {options.reset}"
        )
    if options.ports == "plain":
        for name in sorted(options.given().keys() & PORT_OPTIONS - {"ports"}):
            raise OptionError(
                f"{flag(name)} does not apply to --ports plain, which has no streams and no reset"
            )
        if not binary:
            raise OptionError(
                f"--ports plain needs --form parallel, which is for binary codes, not {code.name}"
            )
    if binary and not parallel and (options.syndrome or options.ports == "plain"):
        if options.form or options.width:
            cause = "--syndrome needs a parallel decoder"
            if options.ports == "plain":
                cause = "--ports plain takes a whole word at once"
            raise OptionError(f"{cause}; leave out --form and --width")
        return [{"form": "parallel"}]
    if binary and not parallel and options.ports == "axi":
        if options.width is None:
            # A decoder that cannot take bytes keeps its own width, and the shell changes gear.
            return [{"width": _BYTE}, {}]
        # Each soft value is a byte of its own.
        if options.width % _BYTE and not options.soft:
            raise OptionError(
                f"--width must be whole bytes with --ports axi, such as "
                f"{options.width + -options.width % _BYTE}, not {options.width}"
            )
    return [{}]


def takers(
    code: Code, options: Options, architectures: Iterable[Architecture]
) -> tuple[list[Architecture], str | None]:
    """The architectures that take the code and all the options, and the last to narrow them."""
    serving = [each for each in architectures if isinstance(code, each.codes)]
    given, narrowing = options.given(), None
    if any(each.delegates for each in serving):
        return serving, None
    if options.method:
        methods = sorted({method for each in serving for method in each.methods})
        options.require(code.name, method=methods)
        serving_by_name = [each for each in serving if options.method in each.methods]
    else:
        serving_by_name = serving
    asked = [each for each in serving_by_name if each.needs in (None, *given)]
    if not asked:
        needed = flag(str(serving_by_name[0].needs))
        raise OptionError(f"{options.method or code.name} needs {needed}")
    for name in given:
        if name in GENERAL | code.options:
            continue
        taking = [each for each in asked if name in each.options]
        if not taking:
            others = [each for each in serving if name in each.options]
            raise _refusal(name, code, options, asked, others)
        if taking != asked:
            asked, narrowing = taking, name
    return asked, narrowing


def _refusal(
    name: str, code: Code, options: Options, asked: list[Architecture], others: list[Architecture]
) -> OptionError:
    """Why none of the architectures that are asked takes an option. The `others` would take it."""
    if not others:
        return OptionError(f"{flag(name)} does not apply to {code.name}; leave it out")
    given = options.given()
    if all(each.needs not in (None, *given) for each in others):
        return OptionError(f"{flag(name)} needs {flag(str(others[0].needs))}")
    for rival in () if options.method else [n for n in given if n not in GENERAL | code.options]:
        taken = any(rival in each.options for each in asked)
        if not taken or any(rival in each.options for each in others):
            continue
        if (rival, given[rival]) in code.defaults:
            return OptionError(
                f"{flag(name)} does not go with the {flag(rival)} {given[rival]} of {code.name}; "
                "leave it out, or name a --method to give that up"
            )
        return OptionError(f"{flag(name)} does not go with {flag(rival)}; leave one out")
    return OptionError(
        f"{flag(name)} does not apply to {code.name} by {options.method or asked[0].methods[0]}; "
        "leave it out, or choose another --method"
    )
