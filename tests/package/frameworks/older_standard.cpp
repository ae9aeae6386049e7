static_assert(__cplusplus == WANTED_STANDARD, "hashflood_count_steps changed the language standard");
