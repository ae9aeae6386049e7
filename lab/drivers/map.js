// Puts each line in a Map: as a number if the first argument is `int`.
const asNumber = process.argv[2] === "int";
const table = new Map();
for (const line of require("fs").readFileSync(0, "latin1").split("\n")) {
  table.set(asNumber ? Number(line) : line, 1);
}
console.log(table.size);
