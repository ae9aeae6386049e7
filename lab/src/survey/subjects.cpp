#include <array>

#include <hashflood/detail/survey/survey.hpp>

namespace hashflood::detail {

std::span<const survey_subject> survey_subjects() {
  // Site packages can take most of the time of a run.
  constexpr survey_driver python{"dict.py", "python3 --version", "python3 -I -S @/dict.py"};
  constexpr survey_driver php{"array.php", "php --version", "php -n @/array.php"};
  constexpr survey_driver perl{"hash.pl", "perl --version", "perl @/hash.pl"};
  constexpr survey_driver ruby{"hash.rb", "ruby --version", "ruby --disable-gems @/hash.rb"};
  constexpr survey_driver node{"map.js", "node --version", "node @/map.js"};
  constexpr survey_driver lua{"table.lua", "lua5.4 -v", "lua5.4 @/table.lua"};
  constexpr survey_driver luajit{"table.lua", "luajit -v", "luajit @/table.lua"};
  constexpr survey_driver java{"Fill.java", "javac -version",
                               "java -XX:+UseSerialGC -XX:TieredStopAtLevel=1 -cp @ Fill", "javac Fill.java"};
  constexpr survey_driver go{"map.go", "env GOTOOLCHAIN=local go version", "@/map",
                             "GOTOOLCHAIN=local GOPROXY=off go build map.go"};
  constexpr survey_driver rust{"maps.rs", "rustc --version", "@/maps", "rustc -O maps.rs"};
  constexpr survey_driver ocaml{"table.ml", "ocamlopt -version", "@/table", "ocamlopt table.ml -o table"};
  constexpr survey_driver guile{"table.scm", "guile-3.0 --version",
                                "guile-3.0 --no-auto-compile @/table.scm"};
  constexpr survey_driver sbcl{"table.lisp", "sbcl --version", "sbcl --script @/table.lisp"};
  constexpr survey_driver tcl{"array.tcl", "sh -c 'echo puts [info patchlevel] | tclsh'",
                              "tclsh @/array.tcl"};
  constexpr survey_driver bash{"array.bash", "bash --version", "bash @/array.bash"};
  constexpr survey_driver zsh{"array.zsh", "zsh --version", "zsh -f @/array.zsh"};
  constexpr survey_driver gawk{"array.awk", "gawk --version", "gawk -f @/array.awk"};
  constexpr survey_driver mawk{"array.awk", "mawk -W version", "mawk -f @/array.awk"};
  constexpr survey_driver jq{"object.jq", "jq --version", "jq -nRf @/object.jq"};
  constexpr survey_driver glib{"glib_table.c", "pkg-config --modversion glib-2.0", "@/glib_table",
                               "cc -O2 glib_table.c -o glib_table $(pkg-config --cflags --libs glib-2.0)"};
  constexpr survey_driver cpp{"containers.cpp", "g++ -dumpfullversion", "@/containers",
                              "g++ -O2 -std=c++17 containers.cpp -o containers"};

  constexpr std::string_view salts_only_text = "Its reference promises a secret only for strings and bytes.";
  constexpr std::string_view linear_at_worst = "The standard allows linear time per operation.";
  constexpr std::string_view random_is_to_stop_it = "Its manual says that ~random:true stops such attacks.";
  static constexpr auto rows = std::to_array<survey_subject>({
      {"cpython-string", "CPython dict", "string", python, "string"},
      {"cpython-int", "CPython dict", "int", python, "int", salts_only_text},
      {"cpython-tuple", "CPython dict", "int,int", python, "tuple", salts_only_text},
      {"php-string", "PHP array", "string", php},
      {"php-int", "PHP array", "int", php},
      {"perl", "Perl hash", "string", perl},
      {"ruby-string", "Ruby Hash", "string", ruby},
      {"ruby-int", "Ruby Hash", "int", ruby, "int"},
      {"node-string", "Node.js Map", "string", node},
      {"node-int", "Node.js Map", "int", node, "int"},
      {"lua-string", "Lua table", "string", lua},
      {"lua-int", "Lua table", "int", lua, "int"},
      {"luajit", "LuaJIT table", "string", luajit},
      {"java-hashmap", "Java HashMap", "string", java, "HashMap"},
      {"java-hashtable", "Java Hashtable", "string", java, "Hashtable",
       "Its documentation says that a bucket is searched in sequence."},
      {"go", "Go map", "string", go},
      {"rust-hashmap", "Rust HashMap", "string", rust},
      {"rust-btreemap", "Rust BTreeMap", "string", rust, "ordered"},
      {"ocaml-string", "OCaml Hashtbl, random", "string", ocaml, "string", random_is_to_stop_it},
      {"ocaml-int", "OCaml Hashtbl, random", "int", ocaml, "int", random_is_to_stop_it},
      {"guile", "Guile hash table", "string", guile, "", "", 1759},
      {"sbcl-int", "SBCL hash table", "int", sbcl, "int"},
      {"tcl", "Tcl array", "string", tcl, "",
       "Its source warns that the hash is weak against crafted strings."},
      {"bash", "bash associative array", "string", bash},
      {"zsh", "zsh associative array", "string", zsh},
      {"gawk", "gawk array", "string", gawk},
      {"mawk", "mawk array", "string", mawk},
      {"jq", "jq object", "string", jq},
      {"glib", "GLib GHashTable, g_str_hash", "string", glib, "",
       "Its documentation advises another hash for untrusted keys."},
      {"libstdc++-string", "libstdc++ unordered_set", "string", cpp, "string", linear_at_worst},
      {"libstdc++-int", "libstdc++ unordered_set", "int", cpp, "int", linear_at_worst},
      {"libstdc++-set", "libstdc++ set", "string", cpp, "ordered"},
  });
  return rows;
}

}  // namespace hashflood::detail
