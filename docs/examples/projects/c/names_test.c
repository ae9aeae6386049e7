#include <stdlib.h>
#include <string.h>

#include <hashflood/check.h>

enum { chain_count = 8192 };

struct name {
  const char* text;
  struct name* next;
};

/* The link that holds the name, or the end of its chain. */
static struct name** link_for(struct name** chains, const char* text) {
  unsigned hash = 5381;
  for (const char* letter = text; *letter != 0; ++letter) {
    hash = hash * 33 + (unsigned char)*letter;
  }
  struct name** link = &chains[hash % chain_count];
  while (*link != NULL && strcmp((*link)->text, text) != 0) {
    link = &(*link)->next;
  }
  return link;
}

static void* make(void* context) {
  (void)context;
  return calloc(chain_count, sizeof(void*));
}

static int insert(void* table, const void* key, size_t size) {
  (void)size;
  struct name** link = link_for(table, key);
  struct name* added = *link == NULL ? calloc(1, sizeof *added) : NULL;
  if (added == NULL) {
    return 0;
  }
  added->text = key;
  *link = added;
  return 1;
}

static int contains(void* table, const void* key, size_t size) {
  (void)size;
  return *link_for(table, key) != NULL;
}

int main(void) {
  const hashflood_table names = {
      .keys = HASHFLOOD_STRING, .make = make, .insert = insert, .contains = contains};
  return (int)hashflood_check(&names, NULL, NULL);
}
