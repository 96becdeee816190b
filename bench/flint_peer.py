"""FLINT's Berlekamp-Massey, from the library in python-flint's wheel, which has no binding for it."""

import ctypes
import time
from array import array
from pathlib import Path

import flint
from harness import Job, Run


class Polynomial(ctypes.Structure):
    _fields_ = (("coefficients", ctypes.POINTER(ctypes.c_ulong)), ("room", ctypes.c_long), ("length", ctypes.c_long))


def berlekamp_massey(path: Path, prime: int) -> Job:
    """On a file of 64-bit words. Its lines are the degree and the monic polynomial."""
    (file,) = Path(flint.__file__).parent.parent.glob("python_flint.libs/libflint*")
    library = ctypes.CDLL(str(file))
    library.nmod_berlekamp_massey_V_poly.restype = ctypes.POINTER(Polynomial)
    terms = array("Q", (word % prime for word in array("Q", path.read_bytes())))

    def attempt() -> Run:
        state = ctypes.create_string_buffer(1024)
        library.nmod_berlekamp_massey_init(state, ctypes.c_ulong(prime))
        start = time.perf_counter()
        library.nmod_berlekamp_massey_add_points(
            state, ctypes.c_void_p(terms.buffer_info()[0]), ctypes.c_long(len(terms))
        )
        library.nmod_berlekamp_massey_reduce(state)
        seconds = time.perf_counter() - start
        found = library.nmod_berlekamp_massey_V_poly(state).contents
        coefficients = found.coefficients[: found.length]
        library.nmod_berlekamp_massey_clear(state)
        scale = pow(coefficients[-1], -1, prime)
        return Run(seconds, [str(len(coefficients) - 1), ",".join(str(own * scale % prime) for own in coefficients)])

    return attempt
