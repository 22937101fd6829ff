"""Refuses work that would not fit in memory. The system may grant the room, and kill the process once it is used."""

import contextlib
import math
import mmap
import os
import re
from pathlib import Path

# Where Linux gives the memory that is free, and the limit of a container. Each has the bytes in its unit.
_LIMITS = [
    ("/proc/meminfo", r"MemAvailable:\s*(\d+)", 1024),
    ("/sys/fs/cgroup/memory.max", r"(\d+)", 1),
    ("/sys/fs/cgroup/memory/memory.limit_in_bytes", r"(\d+)", 1),
]
# Asking would take longer than work that needs fewer bytes than this.
_LITTLE = 10**8


def _available_bytes() -> float:
    limits = [math.inf]
    with contextlib.suppress(AttributeError, OSError, ValueError):
        limits.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    for path, pattern, unit in _LIMITS:
        with contextlib.suppress(OSError):
            limits += [int(digits) * unit for digits in re.findall(pattern, Path(path).read_text("ascii"))]
    return min(limits)


def _can_reserve(size: int) -> bool:
    """A limit on the address space, or on committed memory, shows only when the room is asked for."""
    try:
        mmap.mmap(-1, size).close()
    except (OSError, OverflowError):
        return False
    return True


def check_room(size: int, what: str, advice: str) -> None:
    """Raises MemoryError unless there is room for so many bytes, which `what` needs."""
    if size > _LITTLE and (size > _available_bytes() or not _can_reserve(size)):
        raise MemoryError(
            f"{what} needs about {size / 1e9:.1f} GB of memory, which is more than is available; {advice}"
        )
