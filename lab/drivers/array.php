<?php
// PHP stores a key that spells an integer as that integer.
$table = [];
while (($line = fgets(STDIN)) !== false) {
    $table[rtrim($line, "\n")] = 1;
}
echo count($table), "\n";
