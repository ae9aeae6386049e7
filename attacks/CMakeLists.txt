hashflood_library(attacks)
target_link_libraries(hashflood_attacks PUBLIC hashflood::core PRIVATE fmt::fmt)
