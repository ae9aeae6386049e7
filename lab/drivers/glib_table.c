// Puts each line in a GHashTable.
#include <glib.h>
#include <stdio.h>

int main(void) {
  GHashTable* table = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  char* line = NULL;
  size_t room = 0;
  for (ssize_t length = 0; (length = getline(&line, &room, stdin)) > 0;) {
    g_hash_table_add(table, g_strndup(line, (gsize)length - 1));
  }
  printf("%u\n", g_hash_table_size(table));
  return 0;
}
