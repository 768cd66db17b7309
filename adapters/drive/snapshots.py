"""Each file as we last saw it. Drive's log holds only how files are now, so a change is a difference from this."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from typing import Any

from docplugin.adapters.mapping import extension_of
from docplugin.port.adapter import Memory


@dataclass(kw_only=True)
class Snapshot:
    format: int = 1
    ref: str
    seen: dict[str, Any]
    """By aspect: `name`, `parent`, `archived`, `trashed`, `locked`, and `property:<name>`."""
    intended: dict[str, Any] = field(default_factory=dict)
    """What a write of ours is setting, by aspect. It is saved first, so that a lost answer leaves no echo."""
    revision: str | None = None
    modified: str | None = None
    checked_in_at: str | None = None
    """The time that we gave its last revision."""
    home: str | None = None
    """Its last folder outside the archive."""
    extension: str = ""
    imported_as: str | None = None
    """The file name of a document that was there before us."""

    @classmethod
    def first(cls, ref: str, seen: dict[str, Any], **rest: Any) -> "Snapshot":
        snapshot = cls(ref=ref, seen={}, extension=extension_of(seen["name"]), **rest)
        snapshot.see(seen)
        return snapshot

    def see(self, aspects: dict[str, Any]) -> set[str]:
        """Take these in, and return those that someone else has changed."""
        # A property that has only just been mapped has not changed.
        changed = {name for name, value in aspects.items() if value != self.seen.get(name, value)}
        ours = {name for name, value in self.intended.items() if name in aspects and aspects[name] == value}
        self.intended = {name: value for name, value in self.intended.items() if name not in ours | changed}
        self.seen |= aspects
        if not self.seen["archived"]:
            self.home = self.seen["parent"]
        return changed - ours

    @property
    def properties(self) -> dict[str, str]:
        pairs = ((name.partition("property:")[2], value) for name, value in self.seen.items())
        return {name: value for name, value in pairs if name and value is not None}


class Snapshots:
    def __init__(self, memory: Memory) -> None:
        self.memory = memory

    def get(self, ref: str) -> Snapshot | None:
        stored = self.memory.get(f"file:{ref}")
        return Snapshot(**stored) if stored else None

    def put(self, snapshot: Snapshot) -> None:
        self.memory.set(f"file:{snapshot.ref}", asdict(snapshot))

    def __iter__(self) -> Iterator[Snapshot]:
        return (Snapshot(**stored) for _, stored in self.memory.items("file:"))
