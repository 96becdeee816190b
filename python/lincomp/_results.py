"""Results. Each has the keys of the program's JSON as attributes, which are built when they are first read."""

import importlib
import random
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from . import _native, _symbolic
from ._notebook import SHOWN_LATEX, markdown
from ._notes import warn
from ._numbers import Number
from ._polynomial import Form, Polynomial

SHOWN_UNCONFIRMED_ORDER = 8
SHOWN_CHARACTERS = 120
SHOWN_ORDER = 32


@dataclass
class _Stored:
    """Stands in for the native report in a result that was pickled."""

    values: dict[str, Any]
    prose: str
    picture: str | None
    remarks: list[str]

    def keys(self) -> list[str]:
        return list(self.values)

    def value(self, key: str) -> Any:
        return self.values[key]

    def text(self, full: bool) -> str:
        return self.prose

    def svg(self) -> str | None:
        return self.picture

    def notes(self) -> list[str]:
        return self.remarks


def _shortened(value: Any) -> str:
    try:
        text = repr(str(value) if isinstance(value, Form) else value)
    except ValueError:
        # Python refuses to print a very long integer.
        return "..."
    return text if len(text) <= SHOWN_CHARACTERS else f"{text[:SHOWN_CHARACTERS]}..."


class Result:
    """What every result has. `print` gives the program's text report."""

    _headline: tuple[str, ...] = ()
    _verdict = "passed"

    def __init__(self, report: _native.Report | _Stored) -> None:
        self._report = report
        if not isinstance(report, _Stored):
            warn(report.notes())

    def __bool__(self) -> bool:
        """False for a negative verdict."""
        # A line that failed has its message there, and an approximate rule a number.
        if "error" in self.keys() and isinstance(self._value("error"), str):
            return False
        return self._verdict not in self.keys() or bool(self._value(self._verdict))

    def _value(self, key: str) -> Any:
        if key not in self.__dict__:
            self.__dict__[key] = self._report.value(key)
        return self.__dict__[key]

    if not TYPE_CHECKING:

        def __getattr__(self, key):
            if key.startswith("_") or key not in self.keys():
                raise AttributeError(f"this {type(self).__name__} has no {key!r}")
            return self._value(key)

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self.keys()})

    def keys(self) -> list[str]:
        """The names of the attributes."""
        return self._report.keys()

    def to_dict(self) -> dict[str, Any]:
        """All the attributes."""
        return {key: self._value(key) for key in self.keys()}

    @property
    def notes(self) -> list[str]:
        """What it gave as warnings."""
        return self._report.notes()

    def __str__(self) -> str:
        return self._report.text(False).rstrip()

    def _answer(self) -> dict[str, Any]:
        """What `repr` shows."""
        return {key: self._value(key) for key in self._headline if key in self.keys()}

    def __repr__(self) -> str:
        shown = ", ".join(f"{key}={_shortened(value)}" for key, value in self._answer().items())
        return f"{type(self).__name__}({shown})"

    def _repr_markdown_(self) -> str | None:
        # A notebook would prefer it to a plot.
        if isinstance(self._report, _Stored) or isinstance(self, _Drawn):
            return None
        return markdown(self._report.parts())

    def __eq__(self, other: object) -> bool:
        """Results are equal if they say the same, however their terms were read."""
        unread = {"format": None, "input": None}
        return isinstance(other, type(self)) and self.to_dict() | unread == other.to_dict() | unread

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored_result, (type(self).__name__, self.to_dict(), str(self), self._report.svg(), self.notes)


def _settings_in(command: list[str]) -> dict[str, Any]:
    """The first pickles of an `Identification` hold its settings only as a command line."""
    settings: dict[str, Any] = {}
    for argument in command[1:]:
        if argument.startswith("--"):
            flag, has_value, value = argument[2:].partition("=")
            name = flag.replace("-", "_")
            settings[name] = value if has_value else True
        else:
            settings[name] = argument
    return settings


def _restored_result(kind: str, values: dict[str, Any], text: str, svg: str | None, notes: list[str]) -> Result:
    """Pickles name this function."""
    result: Result = globals()[kind](_Stored(values, text, svg, notes))
    if isinstance(result, Identification) and "undo_settings" not in values:
        result.undo_settings = _settings_in(values["undo"]) if values.get("undo") else None
    return result


class _OfInput(Result):
    field: str
    modulus: Polynomial
    terms: int
    format: str
    input: str


class _OfRows(_OfInput):
    sequences: int
    width: int
    shape: list[int]
    degrees: list[int]


class _OfLine:
    line: int
    label: str | None
    error: str


class _Drawn(_OfInput):
    def _repr_svg_(self) -> str | None:
        return self._report.svg()

    def to_svg(self) -> str:
        """The plot."""
        return self._report.svg() or ""


class Recurrence(_OfRows, _OfLine):
    """The shortest recurrence, and how far the terms justify it. The hex forms are there over GF(2)."""

    _headline = ("label", "error", "field", "terms", "complexity", "unique", "confirmed")
    complexity: int
    first_index: int
    index_step: int
    unique: bool
    spare_terms: int
    confirmed: bool
    doubts: list[str]
    minimal_polynomial: Polynomial
    connection_polynomial: Polynomial
    recurrence: list[Number]
    state: list[Any]
    numerator: Polynomial
    generator: list[list[Polynomial]]
    minimal_hex: str
    connection_hex: str

    def _answer(self) -> dict[str, Any]:
        # A longer one may be slow to compute, and would not be read.
        is_short = "recurrence" in self.keys() and self.complexity <= SHOWN_ORDER
        return super()._answer() | ({"recurrence": self.recurrence} if is_short else {})


class Prediction(_OfRows):
    """Predicted terms."""

    _verdict = "confirmed"
    values: list[Any]
    confirmed: bool
    doubts: list[str]
    unique: bool
    complexity: int

    def __repr__(self) -> str:
        if not self.confirmed and self.unique and self.field == "Q" and self.complexity > SHOWN_UNCONFIRMED_ORDER:
            # They may take long to compute, and mean nothing.
            return "Prediction(values=[...], confirmed=False)"
        terms = self.values
        for _ in range(2 if "shape" in self.keys() else "sequences" in self.keys()):
            terms = [term for row in terms for term in row]
        is_short = len(terms) <= 12 and all(abs(term.numerator) + term.denominator < 10**80 for term in terms)
        return f"Prediction(values={self.values if is_short else '[...]'}, confirmed={self.confirmed})"


class Guess(_OfInput, _OfLine):
    """A rule, and the evidence for it. The attributes from `recurrence` on are None where the model has none."""

    _headline = ("label", "error", "found", "model", "formula", "closed_form", "generators", "values", "doubts")
    _verdict = "found"
    first_index: int
    index_step: int
    found: bool
    model: str | None
    order: int | None
    spare: int | None
    saved_bits: int | None
    ruled_out: list[dict[str, Any]]
    doubts: list[str]
    corrections: list[list[Number]]
    exceptions: list[list[Number]]
    values: list[Any]
    shortfall: str | None
    generators: list[str]
    calls: list[str]
    seed: int | None
    state: list[int] | None
    stride: int | None
    alternatives: list[dict[str, Any]]
    formula: str | None
    latex: str | None
    generating_function: str | None
    asymptotics: dict[str, float] | None
    program: str
    recurrence: list[Number] | None
    factors: list[dict[str, Any]] | None
    closed_form: str | None
    growth: float | None
    valid_from: int | None
    degree: int | None
    coefficients: list[list[Number]] | None
    mod: int | None
    multiplier: int | None
    increment: int | None
    range: int | None
    exponents: dict[str, Any] | None
    summand: dict[str, Any] | None
    sum: dict[str, Any] | None
    base: int | None
    width: int | None
    connection_hex: str | None
    transforms: list[str] | None
    inner: dict[str, Any] | None
    exponential: bool | None

    def __call__(self, index: int) -> Any:
        """The term with this index, by the rule."""
        if isinstance(self._report, _Stored):
            raise TypeError("a guess that was pickled holds only its report; guess again to call it")
        terms = self._report.terms_from(index, 1)
        if not terms:
            raise ValueError(f"the rule does not give a({index})")
        return terms[0]

    def __bool__(self) -> bool:
        """False if no rule was found, or it gave none of the values that were wanted."""
        return super().__bool__() and not (self.shortfall and not self.values and "program" not in self.keys())

    if not TYPE_CHECKING:

        def __getattr__(self, key):
            # A pickle may hold only its own model's keys.
            if key in Guess.__annotations__ and key != "program" and key not in self.keys() and "found" in self.keys():
                return 1 if key == "index_step" else [] if key in ("exceptions", "calls") else None
            return super().__getattr__(key)

    def _answer(self) -> dict[str, Any]:
        return {key: value for key, value in super()._answer().items() if value not in (None, [])}

    def _repr_latex_(self) -> str | None:
        latex = self.latex if "latex" in self.keys() else None
        return f"${latex}$" if latex and not self.doubts and len(latex) <= SHOWN_LATEX else None

    def to_random(self, *, numpy: bool | None = None) -> Any:
        """A clone of a Mersenne Twister, in its state after the last output.

        It is a `random.Random`, or a `numpy.random.RandomState` if `numpy` is true. By default it is NumPy's if the
        outputs came from a call that NumPy has and Python does not.
        """
        if self.state is None or self.generators[0] != "mt19937":
            raise ValueError("only a Mersenne Twister of 32 bits whose state was found can be cloned")
        languages = {call.partition(":")[0] for call in self.calls}
        if numpy or (numpy is None and "NumPy" in languages and "Python" not in languages):
            clone = importlib.import_module("numpy.random").RandomState()
            clone.set_state(("MT19937", self.state, len(self.state)))
            return clone
        clone = random.Random()
        clone.setstate((clone.VERSION, (*self.state, len(self.state)), None))
        return clone

    def to_sympy(self) -> Any:
        """An equation for `a(n)`, or for the generating function `A(x)`. A constant recurrence gives its closed form.

        If the first terms are exceptions, its right side is a `Piecewise` that holds only after them.
        A rule of several equations, such as a transform and the rule of its image, gives a tuple of them.
        """
        import sympy

        if "found" not in self.keys() or not self.field.startswith("Q") or not self.formula or " XOR " in self.formula:
            raise ValueError("only a recurrence or an equation of integers or fractions has a form in SymPy")
        closed_form = self.closed_form if self.model == "constant" else None
        first, *others = _symbolic.equations(f"a(n) = {closed_form}" if closed_form else self.formula)
        if others:
            return (first, *others)
        value = first.rhs
        if self.valid_from is not None:
            order = (self.order or 0) * self.index_step
            # A constant recurrence's order counts its exceptions, and a closed form needs no earlier terms.
            usual = self.first_index + (order if self.model == "polynomial" else 0)
            start = self.first_index + order if self.model == "constant" and not closed_form else self.valid_from
            if self.valid_from > usual:
                value = sympy.Piecewise((value, sympy.Symbol("n") >= start))
        return sympy.Eq(first.lhs, value)


class Profile(_Drawn):
    """The complexity of every prefix."""

    _headline = ("field", "terms", "complexity", "perfect")
    complexity: int
    perfect: bool
    first_imperfection: int | None
    jumps: list[list[int]]
    quotients: list[Polynomial]


class Ideal(_OfInput):
    """The annihilator ideal. The last four attributes are there when they were asked for."""

    _headline = ("field", "f", "g", "complexity")
    inverse_form: str
    f: Form
    g: Form
    complexity: int
    codimension: int
    free_parameters: int
    steps: list[dict[str, Any]]
    groebner: list[Form]
    minimal_forms: list[Form]
    nonzero_form: Form


class Rueppel(Result):
    """The checks of the statements about Rueppel's sequence, or its pair."""

    _headline = ("terms", "holds", "f", "g")
    _verdict = "holds"
    terms: int
    holds: bool
    checks: list[dict[str, Any]]
    steps: list[dict[str, Any]]
    f: Form
    g: Form


class Description(Result):
    """The algebra of a register, and its notations."""

    _headline = ("field", "complexity", "irreducible", "primitive", "standards")
    field: str
    complexity: int
    minimal_polynomial: Polynomial
    connection_polynomial: Polynomial
    irreducible: bool
    primitive: bool | None
    period: int | None
    factors: list[dict[str, Any]]
    standards: list[str]
    inverted: bool
    notations: dict[str, str]


class Checksum(_OfInput):
    """The checks in some packets. Each of `checks` is a dict, and `outliers` are lines or packets, counted from 1."""

    _headline = ("found", "checks", "doubts", "outliers", "completed")
    _verdict = "found"
    packets: int
    found: bool
    checks: list[dict[str, Any]]
    saved_bits: int | None
    doubts: list[str]
    outliers: list[int]
    unchecked: list[int]
    completed: list[str | None]
    program: str


class Identification(_Drawn):
    """The register behind some bits. If none was found, what would describe it is None."""

    _headline = ("found", "complexity", "standards", "bit_order", "inverted", "errors")
    _verdict = "found"
    found: bool
    false_alarm_log2: float
    complexity: int | None
    connection_polynomial: Polynomial | None
    connection_hex: str | None
    interleave: int | None
    state: list[int] | None
    bit_order: str | None
    inverted: bool | None
    pieces: list[str]
    errors: int | None
    error_positions: list[int] | None
    standards: list[str]
    offset: int | None
    offsets: dict[str, int | None]
    width: int | None
    word_mask: str | None
    states: dict[str, Any] | None
    start: int | None
    end: int | None
    frame: int | None
    header: int | None
    slips: list[list[int]]
    bursts: list[list[int]]
    seeds: list[list[int]]
    sync_bits: list[int] | None
    sync_start: int | None
    oversampling: float | None
    line_code: str | None
    self_synchronising: bool
    data: str | None
    code: dict[str, Any] | None
    doubts: list[str]
    confirmed_by: str | None
    repeats: int | None
    alternatives: list[dict[str, Any]]
    undo: list[str] | None
    undo_settings: dict[str, Any] | None


class Battery(_OfInput):
    """The outcome of every test that suits the input."""

    _headline = ("passed", "tests")
    passed: bool
    tests: list[dict[str, Any]]
    share_of_ones: float


class NistTest(_Drawn):
    """The outcome of NIST's test. The last three attributes are there when it was run on streams."""

    _headline = ("passed", "blocks", "counts", "p_value", "proportion")
    passed: bool
    block: int
    blocks: int
    discarded: int
    counts: list[int]
    expected: list[float]
    chi_square: float
    p_value: float
    p_values: list[float]
    proportion: float
    uniformity_p_value: float | None


class JumpTest(_OfInput):
    """The outcome of the test of a profile's jumps."""

    _headline = ("passed", "jumps", "z", "p_value", "size_p_value")
    passed: bool
    complexity: int
    jumps: int
    z: float
    p_value: float
    size_chi_square: float | None
    size_p_value: float | None


class PlaneTest(_Drawn):
    """The outcome of the test of each bit of a generator's words."""

    _headline = ("passed", "terms")
    passed: bool
    planes: list[dict[str, Any]]
