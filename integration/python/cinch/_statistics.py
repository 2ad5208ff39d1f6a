"""Counters that read as a `z3.Statistics` does, which only Z3 itself can make."""

from __future__ import annotations

from ._text import Tree, show


class Statistics:
    def __init__(self, reply: list[Tree]) -> None:
        words = [show(word) for word in reply]
        self._values: dict[str, float] = {
            key.lstrip(":").replace("-", " "): int(value) if value.isdigit() else float(value)
            for key, value in zip(words[::2], words[1::2])
        }

    def keys(self) -> list[str]:
        return list(self._values)

    def get_key_value(self, key: str) -> float:
        return self._values[key]

    def __len__(self) -> int:
        return len(self._values)

    def __getitem__(self, index: int) -> tuple[str, float]:
        return list(self._values.items())[index]

    def __getattr__(self, name: str) -> float:
        if name.startswith("_") or name.replace("_", " ") not in self._values:
            raise AttributeError(name)
        return self._values[name.replace("_", " ")]

    def __repr__(self) -> str:
        lines = (f":{key.replace(' ', '-')} {value}" for key, value in self._values.items())
        return "(" + "\n ".join(lines) + ")"
