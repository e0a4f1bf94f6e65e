"""What SuperLU means by a `RuntimeError`."""

from collections.abc import Iterator
from contextlib import contextmanager

from numpy.linalg import LinAlgError


@contextmanager
def superlu_errors() -> Iterator[None]:
    """Tell a singular matrix from a want of memory. SuperLU reports both as `RuntimeError`."""
    try:
        yield
    except RuntimeError as error:
        if "singular" in str(error).lower():
            raise LinAlgError("a pivot is zero") from error
        raise MemoryError(str(error)) from error
