"""The types of the keywords. `scripts/keywords.py` writes this file."""

from collections.abc import Sequence
from typing import Literal, TypedDict


class Reading(TypedDict, total=False):
    field: object | None
    modulus: object | None
    format: Literal["auto", "bits", "hex", "bytes", "unpacked", "decimal-bytes", "list", "table", "bfile", "json"] | None
    sheet: int | str | None
    column: int | str | Sequence[int | str] | None
    baud: float | None
    decimal: Literal["point", "comma"] | None
    exact: bool | None
    range: object | None
    word: Literal["u8", "u16le", "u16be", "u32le", "u32be", "u64le", "u64be", "i8", "i16le", "i16be", "i32le", "i32be", "i64le", "i64be", "f16le", "f16be", "f32le", "f32be", "f64le", "f64be"] | None
    width: int | str | None
    bit: int | str | None
    bit_order: Literal["msb", "lsb"] | None
    skip: int | str | None
    step: int | str | None
    take: int | str | None
    first_index: int | str | None
    threads: int | None


class Find(Reading, total=False):
    mod: int | str | None
    together: bool | None
    planes: int | str | None
    shape: object | None


class Predict(Reading, total=False):
    at: int | str | None
    mod: int | str | None
    together: bool | None
    planes: int | str | None
    shape: object | None
    recurrence: object | None
    force: bool | None


class Guess(Reading, total=False):
    at: int | str | None
    model: Literal["constant", "polynomial", "algebraic", "modular", "xor", "mt19937", "truncated", "product", "divisors", "regular", "triangle", "transformed", "differential"] | None
    order: int | str | None
    degree: int | str | None
    generator: int | str | None
    seed_range: object | None
    mod: int | str | None
    emit: Literal["pari", "sympy", "mathematica", "latex"] | None
    alphabet: int | str | None
    radix: int | str | None


class Profile(Reading, total=False):
    quotients: bool | None
    csv: bool | None


class Ideal(Reading, total=False):
    form: int | str | None
    trace: bool | None
    groebner: bool | None
    all: bool | None
    limit: int | str | None
    max_size: int | str | None
    nonzero_at: object | None
    emit: Literal["singular", "macaulay2", "sage", "latex"] | None


class Rueppel(TypedDict, total=False):
    pair: bool | None
    trace: bool | None
    threads: int | None


class Register(TypedDict, total=False):
    standard: int | str | None
    connection: object | None
    minimal: object | None
    fibonacci: object | None
    galois_right: int | str | None
    galois_left: int | str | None
    koopman: int | str | None
    gnuradio: object | None
    seed: int | str | None
    length: int | str | None
    channel: int | str | None
    state: object | None
    invert: bool | None
    field: object | None
    modulus: object | None
    mod: int | str | None
    bit_order: Literal["msb", "lsb"] | None
    threads: int | None


class Describe(TypedDict, total=False):
    connection: object | None
    minimal: object | None
    fibonacci: object | None
    galois_right: int | str | None
    galois_left: int | str | None
    koopman: int | str | None
    gnuradio: object | None
    seed: int | str | None
    length: int | str | None
    channel: int | str | None
    state: object | None
    invert: bool | None
    field: object | None
    modulus: object | None
    threads: int | None


class Identify(Reading, total=False):
    show_data: bool | None
    packets: bool | None


class Descramble(Reading, total=False):
    standard: int | str | None
    connection: object | None
    minimal: object | None
    fibonacci: object | None
    galois_right: int | str | None
    galois_left: int | str | None
    koopman: int | str | None
    gnuradio: object | None
    seed: int | str | None
    length: int | str | None
    channel: int | str | None
    state: object | None
    invert: bool | None
    self_synchronising: bool | None
    oversampling: float | None
    line_code: Literal["manchester", "nrzi", "manchester-ieee", "nrzs", "biphase", "mlt3"] | None
    sync_bits: object | None
    sync_start: int | str | None
    sync: object | None
    frame: int | str | None
    header: int | str | None
    frame_start: int | str | None
    slips: object | None
    bursts: object | None
    seeds: object | None
    key_order: Literal["msb", "lsb"] | None
    packets: bool | None


class Checksum(Reading, total=False):
    emit: Literal["c", "python"] | None


class Test(Reading, total=False):
    alpha: float | None


class Nist(Reading, total=False):
    block: int | str | None
    sts: bool | None
    alpha: float | None
    stream_length: int | str | None
    streams: int | str | None
