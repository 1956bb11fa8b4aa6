"""Puts off the work on a component that a flash does not need, until something asks for it.

A flash reads a dozen constants and two curves, each by our own method. The rest takes longer than all of a build.
"""

from collections.abc import Callable, Collection, Iterator, Mapping
from functools import cached_property
from typing import Any, Self

from fatthermo._warnings import trial_values
from fatthermo.plugin.thermo_types import Json

# Every use of a table's method goes through one of these, or through an attribute that only its table sets.
_FILLED_FROM_TABLES = ("all_methods", "all_methods_P", "T_limits", "correlations", "tabular_data", "kwargs")


class Deferred(Mapping[str, Any]):
    """Finds each value when it is first read. `found` has those that are at hand."""

    def __init__(self, names: Collection[str], find: Callable[[str], object], found: Json) -> None:
        self._names, self._find, self.found = names, find, found

    def __getitem__(self, name: str) -> Any:
        if name in self.found:
            return self.found[name]
        if name not in self._names:
            raise KeyError(name)
        return self.found.setdefault(name, self._find(name))  # so that two threads get the same object

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)


class DeferredTables:
    """Reads thermo's tables for a curve when one of their methods is asked about. Goes before thermo's class."""

    @classmethod
    def deferring(cls, arguments: Json) -> Self:
        """As `cls(**arguments, load_data=True)`, but for when the work is done."""
        with trial_values():  # thermo samples other curves to find its own methods' ranges
            new = cls(**arguments | {"load_data": False})
        for name in _FILLED_FROM_TABLES:
            vars(new).pop(name, None)
        vars(new)["_unread"] = arguments
        return new

    def _read_tables(self) -> None:
        if arguments := vars(self).pop("_unread", None):
            with trial_values():
                read = type(self)(**arguments | {"load_data": True})
            vars(self).update(vars(read) | vars(self))

    @cached_property
    def T_limits(self) -> dict[str, tuple[float, float]]:
        """thermo's class has an empty one, which would hide from `__getattr__` that the object has none."""
        self._read_tables()
        limits: dict[str, tuple[float, float]] = vars(self).get("T_limits", {})
        return limits

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or "_unread" not in vars(self):
            raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")
        self._read_tables()
        return getattr(self, name)

    def __hash__(self) -> int:
        self._read_tables()
        return super().__hash__()

    def as_json(self, *arguments: object, **keywords: object) -> Json:
        """A stored object is whole."""
        self._read_tables()
        return dict(super().as_json(*arguments, **keywords))  # type: ignore[misc]
