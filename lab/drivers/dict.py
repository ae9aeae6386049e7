"""Puts each line in a dict, as the first argument says: `string`, `int` or `tuple`."""

import sys

kind: str = sys.argv[1]
table: dict[object, int] = {}
for line in sys.stdin:
    if kind == "tuple":
        table[tuple(map(int, line.split("\t")))] = 1
    else:
        table[int(line) if kind == "int" else line.rstrip("\n")] = 1
print(len(table))
