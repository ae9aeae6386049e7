# Key types that must not compile, each with the message that tells the user what to do.
function(hashflood_refuses name key message)
  add_test(NAME RefusedKeyUnsanitized.${name}
           COMMAND "${CMAKE_CXX_COMPILER}" -std=c++20 -fsyntax-only "-DREFUSED_KEY=${key}"
                   "-I${PROJECT_SOURCE_DIR}/lib/include" "-I${PROJECT_SOURCE_DIR}/defenses/include"
                   "${CMAKE_CURRENT_SOURCE_DIR}/refused_key.cpp")
  set_tests_properties(RefusedKeyUnsanitized.${name} PROPERTIES PASS_REGULAR_EXPRESSION "${message}")
endfunction()

hashflood_refuses(WithoutFields "std::pair<int, opaque>" "declare hashflood_fields")
hashflood_refuses(WithOtherCharacterTraits "std::basic_string<char, case_blind>" "declare hashflood_fields")
hashflood_refuses(UnorderedContainer "std::unordered_set<int>" "iterate in different orders")
