#!/usr/bin/env bash
# Puts each line in an associative array.
declare -A table
while IFS= read -r line; do
  table[$line]=1
done
echo "${#table[@]}"
