"""Numbers modulo a large prime, in which symbols and exponentials have random values."""

from decimal import Decimal
from functools import lru_cache
from hashlib import blake2b

from symctl.judge.verdicts import Undecidable

Residue = tuple[int, int]  # a numerator and a denominator, which spares the inverses

PRIME = 31415926535897932384626433832795029349  # of no simple shape, as 2¹²⁷ − 1 would confirm 2¹²⁷ = 1
J = pow(2, PRIME // 4, PRIME)  # a root of −1, since the prime is 5 modulo 8
_SMALL = 99


def inverse(value: Residue) -> Residue:
    if not value[0] % PRIME:
        raise Undecidable("it divides by zero")
    return value[1], value[0]


def whole(value: Residue) -> int:
    if type(value[0]) is not int or type(value[1]) is not int:
        raise Undecidable("it is no constant")
    return value[0] % PRIME if value[1] == 1 else value[0] * reciprocal(value[1]) % PRIME


def small(value: int) -> int:
    """The whole number near zero that has this residue."""
    if _SMALL < value < PRIME - _SMALL:
        raise Undecidable("it is no small whole number")
    return value if value <= _SMALL else value - PRIME


@lru_cache(maxsize=1024)
def reciprocal(value: int) -> int:
    return pow(inverse((value, 1))[1], -1, PRIME)


@lru_cache(maxsize=4096)
def number(digits: str) -> Residue:
    if digits.isdigit() and len(digits) < 30:
        return int(digits), 1
    _, figures, exponent = Decimal(digits).as_tuple()
    return int(Decimal((0, figures, 0))) * pow(10, int(exponent), PRIME) % PRIME, 1


@lru_cache(maxsize=1024)
def drawn(name: str) -> int:
    return int.from_bytes(blake2b(name.encode(), digest_size=20).digest()) % PRIME


def exp(x: int) -> int:
    """Nothing is known of it but that e⁰ = 1 and e⁻ˣ = 1/eˣ. What holds even so holds for the true one."""
    x %= PRIME
    if x > PRIME // 2:
        return reciprocal(exp(-x))
    return drawn(f"e^{x}") if x else 1
