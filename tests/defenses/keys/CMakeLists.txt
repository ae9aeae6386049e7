hashflood_tests(key_tests hashflood::defenses)

# Key types that must not compile, each with the message that tells the user what to do.
function(hashflood_refuses name key message)
  add_test(NAME RefusedKeyUnsanitized.${name}
           COMMAND "${CMAKE_CXX_COMPILER}" -std=c++20 -fsyntax-only "-DREFUSED_KEY=${key}"
                   "-I${PROJECT_SOURCE_DIR}/lib/include" "-I${PROJECT_SOURCE_DIR}/defenses/include"
                   "${CMAKE_CURRENT_SOURCE_DIR}/diagnosed/refused_key.cpp")
  set_tests_properties(RefusedKeyUnsanitized.${name} PROPERTIES PASS_REGULAR_EXPRESSION "${message}")
endfunction()

hashflood_refuses(WithoutFields "std::pair<int, opaque>" "declare hashflood_fields")
hashflood_refuses(WithOtherCharacterTraits "std::basic_string<char, case_blind>" "declare hashflood_fields")
hashflood_refuses(UnorderedContainer "std::unordered_set<int>" "iterate in different orders")

# Key types that compile, with a warning. It must show under -Werror and from system headers, where an
# installed copy lies.
function(hashflood_warns name hasher message)
  add_test(NAME DoubtfulKeyUnsanitized.${name}
           COMMAND "${CMAKE_CXX_COMPILER}" -std=c++20 -fsyntax-only -Wall -Werror "-DHASHER=${hasher}"
                   -isystem "${PROJECT_SOURCE_DIR}/lib/include" -isystem "${PROJECT_SOURCE_DIR}/defenses/include"
                   "${CMAKE_CURRENT_SOURCE_DIR}/diagnosed/doubtful_key.cpp")
  set_tests_properties(DoubtfulKeyUnsanitized.${name} PROPERTIES
                       PASS_REGULAR_EXPRESSION "warning: [^\n]*${message}" FAIL_REGULAR_EXPRESSION "error:")
endfunction()

hashflood_warns(DerivedFromAString "seeded_hash<tagged>" "has members or an == of its own")
hashflood_warns(UnderSipHash "sip_hash<tagged>" "has members or an == of its own")
hashflood_warns(InsideAPair "seeded_hash<std::pair<int, tagged>>" "has members or an == of its own")
hashflood_warns(WithFieldsAsAMember "seeded_hash<by_member>" "hashflood_fields is not used")
