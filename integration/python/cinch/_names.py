"""The names under which the program sees the user's sorts, functions and variables.

In z3py any string is a name, and several things may have the same one. So each thing is sent under
a name of its own, such as `$3$xs`, which can be taken for no other and for nothing built in.
"""

from __future__ import annotations

import re

import z3

from ._text import TOKEN

# The program adds digits to a variable's name when it needs another one.
_SENT = re.compile(r"(\$\d+\$)(\w*)", re.ASCII)
_SIMPLE = re.compile(r"(?!\d)[\w~!@$%^&*+=<>.?/-]+", re.ASCII)
_RESERVED = {"_", "!", "as", "let", "exists", "forall", "match", "par", "lambda"}


class Names:
    def __init__(self) -> None:
        #: The sorts and functions, by the names that are sent. Holding them keeps their ids theirs.
        self.things: dict[str, z3.AstRef] = {}
        self._by_id: dict[int, str] = {}
        self._originals: dict[str, str] = {}

    def fresh(self, original: str) -> str:
        name = f"${len(self._originals)}$" + re.sub(r"\W", "_", original, flags=re.ASCII)
        self._originals[name] = original
        return name

    def of(self, thing: z3.SortRef | z3.FuncDeclRef) -> str:
        number = thing.get_id()
        if number not in self._by_id:
            self._by_id[number] = self.fresh(str(thing.name()))
            self.things[self._by_id[number]] = thing
        return self._by_id[number]

    def original(self, name: str) -> str:
        return self._originals.get(name, _SENT.sub(r"\2", name))

    def in_prose(self, text: str) -> str:
        return _SENT.sub(lambda found: self.original(found[0]), text)

    def in_smtlib(self, text: str) -> str:
        """With the user's names, as far as SMT-LIB can write them and tell them apart."""
        tokens = dict.fromkeys(TOKEN.findall(text))
        taken = set(tokens)
        shown = {}
        # Sorts and functions have the first claim to a name.
        for token in sorted(filter(_SENT.fullmatch, tokens), key=lambda t: t not in self.things):
            name = re.sub(r"[|\\]", "_", self.original(token))
            while name in taken:
                name += "!"
            taken.add(name)
            is_simple = _SIMPLE.fullmatch(name) and name not in _RESERVED
            shown[token] = name if is_simple else f"|{name}|"
        return TOKEN.sub(lambda found: shown.get(found[0], found[0]), text)
