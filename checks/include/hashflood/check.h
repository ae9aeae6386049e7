/* Can this table be flooded? The check for a test in C; docs/checking.md has an example. */
#ifndef HASHFLOOD_CHECK_H
#define HASHFLOOD_CHECK_H

/* NOLINTBEGIN(modernize-*): this header is C. */
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum hashflood_key_type {
  HASHFLOOD_BYTES,  /* Any bytes. A NUL follows them, and is not part of the size. */
  HASHFLOOD_STRING, /* The same, with no NUL inside. */
  HASHFLOOD_UINT32, /* The key points to a uint32_t. */
  HASHFLOOD_UINT64  /* The key points to a uint64_t. */
} hashflood_key_type;

/* A table. Its functions run only in child processes. An inserted key stays where it is for as long as the
 * table lives, so the table need not copy it. */
typedef struct hashflood_table {
  hashflood_key_type keys;
  void* (*make)(void* context);
  /* Gives 0 if the key was there already, or is refused. */
  int (*insert)(void* table, const void* key, size_t size);
  int (*contains)(void* table, const void* key, size_t size);
  /* The rest may be null. */
  void (*erase)(void* table, const void* key, size_t size);
  void (*destroy)(void* table);
  uint64_t (*hash)(void* table, const void* key, size_t size);
  void* context;
} hashflood_table;

/* Zero or null leaves a default as it is. docs/check-reference.md describes each under the same name. */
typedef struct hashflood_options {
  unsigned key_bits;
  const char* alphabet;
  size_t min_length;
  size_t max_length;
  size_t keys;
  uint64_t seed;
  int require_defense;
  const char* own_keys;
  const char* key_folder;
  const char* const* attacks;         /* A null pointer ends the list. */
  const char* const* fresh_arguments; /* Likewise. */
} hashflood_options;

/* The exit codes of the hashflood command. */
typedef enum hashflood_verdict {
  HASHFLOOD_PASSED,
  HASHFLOOD_FAILED,
  HASHFLOOD_BAD_INPUT,
  HASHFLOOD_COULD_NOT_MEASURE
} hashflood_verdict;

/* `options` may be null. The text of the report goes to `*report`, which the caller frees, or to standard
 * output if `report` is null. The check may run this program again, as far as this call. */
hashflood_verdict hashflood_check(const hashflood_table* table, const hashflood_options* options,
                                  char** report);

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*) */

#endif
