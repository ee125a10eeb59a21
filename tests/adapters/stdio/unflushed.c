// Answers with printf, and flushes only as many answers as its argument says.
#include <stdio.h>
#include <stdlib.h>

int main(int count, char** words) {
  long flushes = count > 1 ? strtol(words[1], NULL, 10) : 0;
  for (char line[4096]; fgets(line, sizeof line, stdin) != NULL;) {
    printf("{\"set\":{\"x\":1}}\n");
    if (flushes-- > 0) fflush(stdout);
  }
  return 0;
}
