hashflood_library(defenses)
target_link_libraries(hashflood_defenses PUBLIC hashflood::headers PRIVATE Threads::Threads)
