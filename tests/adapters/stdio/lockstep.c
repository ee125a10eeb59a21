// The lockstep workload of tests/bench/workloads.cpp, over the line protocol.
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static uint64_t scramble(uint64_t bits) { return bits * 6364136223846793005U + 1; }

static double wall_clock(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

// What follows a key, or "" if there is none.
static const char* after(const char* text, const char* key) {
  const char* found = strstr(text, key);
  return found == NULL ? "" : found + strlen(key);
}

int main(void) {
  char line[1024];
  if (fgets(line, sizeof line, stdin) == NULL) return 1;
  const double duration = strtod(after(line, "\"seconds\":"), NULL);
  int timing = strtol(after(line, "\"place\":"), NULL, 10) == 0;
  uint64_t expected = 1;
  int64_t next = 1;
  double began = 0;
  puts("{\"publish\":[{\"topic\":\"out\",\"value\":1}],\"next\":1}");

  while (fflush(stdout) == 0 && fgets(line, sizeof line, stdin) != NULL) {
    if (strstr(line, "\"stop\"") != NULL) break;
    const char* value = after(line, "\"value\":");
    const uint64_t bits = (uint64_t)strtoll(value, NULL, 10);
    if (bits != expected || *after(value, "\"value\":") != '\0') {
      puts("{\"error\":\"what arrived is not what was sent\"}");
      continue;
    }
    expected = scramble(expected);
    printf("{\"publish\":[{\"topic\":\"out\",\"value\":%" PRId64 "}],\"next\":%" PRId64,
           (int64_t)scramble(bits), ++next);
    if (timing) {
      if (began == 0) began = wall_clock();
      const double elapsed = wall_clock() - began;
      timing = elapsed < duration;
      if (!timing) printf(",\"set\":{\"seconds\":%.9f}", elapsed);
    }
    puts("}");
  }
  return 0;
}
