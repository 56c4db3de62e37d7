"""Timing on first sight, so that no cache answers."""

import gc
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from typing import Any


def seconds(work: Callable[[], object]) -> float:
    gc.collect()  # so that no job pays for the garbage of the one before
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def worker() -> ProcessPoolExecutor:
    return ProcessPoolExecutor(1, get_context("spawn"))


def afresh(function: Callable[..., Any], *arguments: object) -> Any:
    """The function's value in a process of its own."""
    with worker() as pool:
        return pool.submit(function, *arguments).result()


def show(what: str, value: float, target: float, unit: str = "s") -> None:
    print(f"  {what:<52}{value:8.2f} {unit:<3} target {target:<5g}{'' if value <= target else 'MISSED'}")
