<?php
$table = [];
while (($line = fgets(STDIN)) !== false) {
    $table[rtrim($line, "\n")] = 1;
}
echo count($table), "\n";
