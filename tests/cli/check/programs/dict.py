"""Puts each line of standard input in a dict: as an integer if the first argument is `int`."""

import sys

table: dict[object, int] = {}
for line in sys.stdin:
    table[int(line) if sys.argv[1] == "int" else line.rstrip("\n")] = 1
print(len(table))
