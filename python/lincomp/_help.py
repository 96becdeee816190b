"""The keywords that say how terms are read, for the help of each function that takes them."""

from collections.abc import Callable
from typing import Any

KEYWORDS = """
    The terms may be a list, array, table, `bytes`, text, or a `pathlib.Path`. These keywords say how they are read:

    field=, modulus=            "Q", a prime or a prime power such as "2^8"; and that field's polynomial
    format=                     "bits", "hex", "bytes", "unpacked", "decimal-bytes", "list", "table", "bfile" or "json"
    bit_order=                  "msb" or "lsb" first, in each byte
    word=, width=, bit=         bytes as words such as "u32le"; the bits in each number; the one bit to keep
    column=, sheet=             a table's column or a WAV file's channel, and a workbook's sheet
    baud=, range=               the bit rate of a recording; the range that a generator's outputs were scaled to
    decimal=, exact=            "point" or "comma"; True takes numbers that look rounded as they are written
    skip=, step=, take=         drop so many terms, then keep one in so many, then stop after so many
    first_index=                the index of the first term
    """


def add_keywords(*functions: Callable[..., Any]) -> None:
    for function in functions:
        function.__doc__ = (function.__doc__ or "").rstrip() + "\n" + KEYWORDS
