#include "twice.h"

int total;

int never_called(int value) {
  return value + total;
}

int sum(int count) {
  while (count > 0)
    total += twice(count--);
  return total;
}
