"""The sizes at which an input is more likely a slip than meant."""

from typing import NamedTuple


class Limits(NamedTuple):
    """The sizes from which a bare number looks like a percentage without its sign."""

    doubtful: float
    refused: float


VOL_LIMITS = Limits(doubtful=2 + 1e-15, refused=5)  # 2 itself passes in silence
RATE_LIMITS = Limits(doubtful=0.25, refused=1)
