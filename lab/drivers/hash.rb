# Puts each line in a Hash: as an integer if the first argument is `int`.
as_integer = ARGV[0] == "int"
table = {}
$stdin.binmode.each_line(chomp: true) { |line| table[as_integer ? Integer(line) : line] = 1 }
puts table.size
