-- Puts each line in a table: as a number if the first argument is `int`.
local seen = {}
for line in io.lines() do
  seen[arg[1] == "int" and tonumber(line) or line] = true
end
