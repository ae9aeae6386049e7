// Puts each line in the container that the first argument names: `int`, `string` or `ordered`.
#include <cstdint>
#include <iostream>
#include <set>
#include <string>
#include <string_view>
#include <unordered_set>

int main(int count, char** arguments) {
  std::ios::sync_with_stdio(false);
  const std::string_view kind = count > 1 ? arguments[1] : "string";
  std::unordered_set<std::uint64_t> numbers;
  std::unordered_set<std::string> strings;
  std::set<std::string> ordered;
  for (std::string line; std::getline(std::cin, line);) {
    if (kind == "int") {
      numbers.insert(std::stoull(line));
    } else if (kind == "ordered") {
      ordered.insert(line);
    } else {
      strings.insert(line);
    }
  }
  std::cout << numbers.size() + strings.size() + ordered.size() << '\n';
}
