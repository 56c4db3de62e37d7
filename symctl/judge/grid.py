"""Matrices over any of the judge's numbers. Beside a matrix, a number c stands for cI."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

from symctl.judge.arithmetic import Arithmetic, Compound, Value, size
from symctl.judge.exponential import Exponential
from symctl.judge.verdicts import Undecidable, Undefined

_LOW_ORDER, _MODEST = 6, 3  # rows, and bits of an entry, up to which little is lost to cancellation


class Grid(Compound):
    level = math.inf

    def __init__(self, arithmetic: Arithmetic, rows: Sequence[Sequence[Value]]) -> None:
        self.arithmetic = arithmetic
        self.rows = [list(row) for row in rows]
        self.shape = len(rows), len(rows[0])

    @classmethod
    def of_blocks(cls, arithmetic: Arithmetic, blocks: Sequence[Sequence[Value]]) -> Value:
        if not blocks:
            raise Undecidable("a matrix is empty")
        heights = [_side(row, 0) for row in blocks]
        widths = [_side(column, 1) for column in zip(*blocks, strict=True)]
        # A row or column of bare 0 and I is as large as its partner on the diagonal.
        square = len(heights) == len(widths)
        heights = [height or (square and widths[i]) or 1 for i, height in enumerate(heights)]
        widths = [width or (square and heights[i]) or 1 for i, width in enumerate(widths)]
        rows = []
        for row, height in zip(blocks, heights, strict=True):
            parts = [shaped(arithmetic, x, (height, width)) for x, width in zip(row, widths, strict=True)]
            rows += [[entry for part in parts for entry in part.rows[i]] for i in range(height)]
        return Grid(arithmetic, rows).like(rows)

    def like(self, rows: Sequence[Sequence[Value]]) -> Value:
        return rows[0][0] if len(rows) == len(rows[0]) == 1 else Grid(self.arithmetic, rows)

    @property
    def entries(self) -> list[Value]:
        return [entry for row in self.rows for entry in row]

    def map(self, change: Callable[[Value], Value]) -> Grid:
        return Grid(self.arithmetic, [[change(entry) for entry in row] for row in self.rows])

    def size(self) -> float:
        return max(map(size, self.entries))

    def plus(self, other: Value) -> Grid:
        pairs = zip(self.rows, shaped(self.arithmetic, other, self.shape).rows, strict=True)
        return self.like([[self.arithmetic.sum(x) for x in zip(a, b, strict=True)] for a, b in pairs])

    def times(self, other: Value) -> Value:
        if not self.is_peer(other):
            return self.map(lambda entry: entry * other)
        if self.shape[1] != other.shape[0]:
            raise Undecidable("the matrices' shapes do not fit")
        columns = other.transpose().rows
        return self.like([[self.arithmetic.dot(row, column) for column in columns] for row in self.rows])

    def transpose(self) -> Grid:
        return Grid(self.arithmetic, list(zip(*self.rows, strict=True)))

    def trace(self) -> Value:
        return self.arithmetic.sum([self.rows[i][i] for i in range(self._order())])

    def _order(self) -> int:
        if self.shape[0] != self.shape[1]:
            raise Undecidable("a matrix is not square")
        return self.shape[0]

    def _is_plain(self) -> bool:
        return not any(isinstance(entry, Compound) for entry in self.entries)

    def adjugate(self) -> tuple[Grid, Value]:
        """With the determinant, by Faddeev and LeVerrier, who divide by no entry."""
        order = self._order()
        adjugate, product = shaped(self.arithmetic, self.arithmetic.one, self.shape), self
        for n in range(1, order):
            adjugate = product.trace() / n - product
            product = self * adjugate
        return adjugate, product.trace() / order

    def determinant(self) -> Value:
        if not self._is_plain():
            return self.adjugate()[1]
        pivots, _ = self._eliminate(self.rows)
        return math.prod(pivots) if len(pivots) == self._order() else self.arithmetic.zero

    def rank(self) -> int:
        return len(self._eliminate(self.rows)[0])

    def inverse(self) -> Grid:
        order = self._order()
        if not self._is_plain():
            adjugate, determinant = self.adjugate()
            return adjugate / determinant
        unit = shaped(self.arithmetic, self.arithmetic.one, self.shape)
        pivots, rows = self._eliminate([a + b for a, b in zip(self.rows, unit.rows, strict=True)])
        if len(pivots) < order:
            raise Undefined("a matrix is singular")
        return self.like([row[order:] for row in rows])

    def _eliminate(self, rows: list[list[Value]]) -> tuple[list[Value], list[list[Value]]]:
        """Gauss–Jordan on this matrix's columns: the signed pivots, and the reduced rows."""
        rows, pivots = list(rows), []  # type: ignore[var-annotated]
        for column in range(self.shape[1]):
            top = len(pivots)
            best = max(range(top, len(rows)), key=lambda i: size(rows[i][column]), default=None)
            if best is None or not (pivot := rows[best][column]):
                continue
            pivots.append(pivot if best == top else -pivot)
            lead = [entry / pivot for entry in rows[best]]
            rows[best] = rows[top]
            for i, row in enumerate(rows):
                if row[column]:
                    rows[i] = [
                        self.arithmetic.sum([a, -row[column] * b]) for a, b in zip(row, lead, strict=True)
                    ]
            rows[top] = lead
        return pivots, rows

    def exp(self) -> Grid:
        """In general by its series, scaled and squared."""
        arithmetic, order = self.arithmetic, self._order()
        if self.size() > 64:
            raise Undefined("a matrix exponential is too large")
        if order <= _LOW_ORDER and self.size() <= _MODEST and self._is_plain():
            return self._exp_by_remainder()
        halvings = int(max(0, self.size() + order.bit_length() + 6))
        small = self * arithmetic.mp.ldexp(1, -halvings)
        total, term, n = small + arithmetic.one, small, 1
        # The first terms are all taken, since each may be the first to reach a corner of the matrix.
        while n < order or term.size() > min(map(size, filter(None, total.entries))) - arithmetic.mp.prec:
            n += 1
            term = term * small / n
            total += term
        for _ in range(halvings):
            total *= total
        return total

    def _exp_by_remainder(self) -> Grid:
        """By Cayley and Hamilton, from eˢ modulo the characteristic polynomial. It takes few products."""
        arithmetic, powers = self.arithmetic, [shaped(self.arithmetic, self.arithmetic.one, self.shape), self]
        falling = [arithmetic.one]
        while len(powers) <= self._order():
            powers.append(powers[-1] * self)
        traces = [power.trace() for power in powers[1:]]
        for n in range(1, self._order() + 1):  # Newton's identities
            falling.append(arithmetic.dot(falling[::-1], traces) / -n)
        weights = Exponential(arithmetic, falling[::-1])(arithmetic.one)
        stacks = (zip(*rows, strict=True) for rows in zip(*(power.rows for power in powers), strict=True))
        return Grid(arithmetic, [[arithmetic.dot(weights, entries) for entries in row] for row in stacks])


def shaped(arithmetic: Arithmetic, value: Value, shape: tuple[int, int]) -> Grid:
    if isinstance(value, Grid) and value.shape == shape:
        return value
    if isinstance(value, Grid) or (shape[0] != shape[1] and value):
        raise Undecidable("the matrices' shapes do not fit")
    rows = [[value if i == j else arithmetic.zero for j in range(shape[1])] for i in range(shape[0])]
    return Grid(arithmetic, rows)


def entrywise(value: Value, change: Callable[[Value], Value]) -> Value:
    return value.map(change) if isinstance(value, Grid) else change(value)


def _side(blocks: Sequence[Value], axis: int) -> int:
    return next((block.shape[axis] for block in blocks if isinstance(block, Grid)), 0)
