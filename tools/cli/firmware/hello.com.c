/* A .COM with bcc's DOS library. It prints its arguments and a line of input, and ends with 42. */
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
  char *line = malloc(80);
  int n;

  for (n = 1; n < argc; n++) printf("%d=%s\n", n, argv[n]);
  fgets(line, 80, stdin);
  printf("%ld %s", 1000L * 1000, line);
  return 42;
}
