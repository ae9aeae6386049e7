# Puts each line in an array.
{ table[$0] = 1 }
END { for (key in table) count++; print count }
