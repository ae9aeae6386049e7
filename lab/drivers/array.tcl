# Puts each line in an array.
fconfigure stdin -translation binary
while {[gets stdin line] >= 0} {
    set table($line) 1
}
puts [array size table]
