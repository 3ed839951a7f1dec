int sum(int count);

int limit = 3;

int main(void) {
  return sum(limit);
}
