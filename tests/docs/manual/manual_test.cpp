#include <gmock/gmock.h>

#include <hashflood/detail/catalogue.hpp>

#include "command.hpp"
#include "manual_page.hpp"
#include "support/run_hashflood.hpp"
#include "support/scratch_folder.hpp"

namespace hashflood::test {
namespace {

manual_page page_called(const std::string& name) {
  return manual_page(std::filesystem::path(HASHFLOOD_SOURCE) / name);
}

bool link_leads_somewhere(const manual_page& page, const std::string& link) {
  if (link.starts_with("https://")) {
    return true;  // No test opens a socket.
  }
  const std::size_t mark = std::min(link.find('#'), link.size());
  const std::filesystem::path target = mark == 0 ? page.path : page.path.parent_path() / link.substr(0, mark);
  if (!exists(target) || mark == link.size()) {
    return exists(target);
  }
  const std::vector<std::string> anchors = manual_page(target).anchors;
  return std::count(anchors.begin(), anchors.end(), link.substr(mark + 1)) > 0;
}

TEST(Manual, EveryLinkLeadsToAFileAndHeading) {
  for (const std::string& name : manual_page_names()) {
    const manual_page page = page_called(name);
    EXPECT_FALSE(page.links.empty()) << name;
    for (const std::string& link : page.links) {
      EXPECT_TRUE(link_leads_somewhere(page, link)) << name << ": " << link;
    }
  }
}

TEST(Manual, TheReadmeLinksToEveryPage) {
  const manual_page readme = page_called("README.md");
  for (const std::string& name : manual_page_names()) {
    EXPECT_TRUE(name == "README.md" || std::count(readme.links.begin(), readme.links.end(), name) > 0)
        << name;
  }
}

void expect_known_flags(const std::string& line) {
  const std::vector<std::string> words = words_of(line);
  const auto start = std::find(words.begin(), words.end(), "hashflood");
  if (start == words.end() || start + 1 == words.end() || (start != words.begin() && *(start - 1) != "|")) {
    return;
  }
  const std::vector<cli::command> commands = cli::command_catalogue();
  const std::vector<std::string> flags =
      detail::names_in(detail::find_named(commands, *(start + 1), "command").options);
  for (auto word = start + 2; word != words.end() && *word != "--" && *word != "|" && *word != "#"; ++word) {
    const bool is_flag = word->starts_with("--") && *word != "--help" && !word->ends_with('\'');
    EXPECT_TRUE(!is_flag || std::count(flags.begin(), flags.end(), *word) > 0) << *word << " in " << line;
  }
}

TEST(Manual, CommandsThatAreNotRunUseFlagsThatExist) {
  for (const std::string& name : manual_page_names()) {
    for (const code_block& block : page_called(name).blocks) {
      if (block.language == "sh") {
        std::for_each(block.lines.begin(), block.lines.end(), expect_known_flags);
      }
    }
  }
}

TEST(Manual, ItsChecksCanFail) {
  EXPECT_FALSE(link_leads_somewhere(page_called("README.md"), "docs/absent.md"));
  EXPECT_FALSE(link_leads_somewhere(page_called("README.md"), "docs/formats.md#absent"));
  EXPECT_TRUE(output_matches({"", {"...", "cost ... ns", "end"}}, {"a", "cost 12 ns", "end"}));
  EXPECT_FALSE(output_matches({"", {"...", "cost ... ns"}}, {"cost 12 ns", "end"}));
  EXPECT_FALSE(output_matches({"", {"cost 1.5"}}, {"cost 1,024.5"}));
  EXPECT_TRUE(output_matches({"", {"cost   1.5"}, true}, {"cost 1,024.5"}));
  EXPECT_FALSE(output_matches({"", {"cost 1.5"}, true}, {"time 1.5"}));
}

/// One shell runs them all, so that files and `$?` carry over. Each command's output goes to a file of its
/// own.
std::string script_for(const std::vector<shown_command>& commands, const scratch_folder& folder,
                       const scratch_folder& outputs) {
  std::string script =
      "cd " + detail::shell_word(folder.path()) + "\nexport TMPDIR=" + detail::shell_word(outputs.path()) +
      " PATH=" + detail::shell_word(std::filesystem::path(hashflood_program()).parent_path().string()) +
      ":$PATH\n";
  for (std::size_t index = 0; index < commands.size(); ++index) {
    script += "{ " + commands[index].command + "\n} >" +
              detail::shell_word(outputs.path(std::to_string(index))) + " 2>&1\n";
  }
  return script;
}

void save_files_of(const manual_page& page, const scratch_folder& folder) {
  for (const code_block& block : page.blocks) {
    if (block.directive.starts_with("file: ")) {
      folder.write(block.directive.substr(6), detail::join(block.lines, "\n") + "\n");
    }
  }
  // What the tutorial's own commands build.
  std::filesystem::create_directory(folder.path("build"));
  std::filesystem::create_symlink(HASHFLOOD_FAILING_EXAMPLE, folder.path("build/session_cache_test"));
}

class CommandsUnsanitized : public testing::TestWithParam<std::string> {};

TEST_P(CommandsUnsanitized, PrintWhatThePageShows) {
#if !defined(__GLIBCXX__)
  GTEST_SKIP() << "the manual shows a build with libstdc++";
#endif
  const manual_page page = page_called(GetParam());
  for (const std::string& program : page.needed_programs) {
    if (!is_installed(program)) {
      GTEST_SKIP() << program << " is not installed";
    }
  }
  const std::vector<shown_command> commands = page.commands();
  const scratch_folder folder;
  const scratch_folder outputs;
  save_files_of(page, folder);
  ASSERT_EQ(run_program({"bash", "-c", script_for(commands, folder, outputs)}).err, "");
  for (std::size_t index = 0; index < commands.size(); ++index) {
    const program_result printed{0, outputs.read(std::to_string(index)), ""};
    EXPECT_TRUE(output_matches(commands[index], printed.lines())) << "$ " << commands[index].command << "\n"
                                                                  << printed.out;
    EXPECT_TRUE(commands[index].output != std::vector<std::string>{"..."})
        << "show some output of " << commands[index].command;
  }
}

std::vector<std::string> pages_with_commands() {
  std::vector<std::string> names = manual_page_names();
  std::erase_if(names, [](const std::string& name) { return page_called(name).commands().empty(); });
  return names;
}

std::string test_name_of(const testing::TestParamInfo<std::string>& page) {
  std::string name = std::filesystem::path(page.param).stem();
  std::replace(name.begin(), name.end(), '-', '_');
  return name;
}

INSTANTIATE_TEST_SUITE_P(Manual, CommandsUnsanitized, testing::ValuesIn(pages_with_commands()), test_name_of);

}  // namespace
}  // namespace hashflood::test
