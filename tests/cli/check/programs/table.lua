local seen = {}
for line in io.lines() do
  seen[tonumber(line)] = true
end
