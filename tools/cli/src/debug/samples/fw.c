/* The source that fw.s stands for. A timer interrupts it every 400 clocks. */
int total, ticks;
static int leaf(int n) {
  total += n;
  return total;
}
int far middle(int n) {
  leaf(n);
  return leaf(n + 1);
}
int depth(int n) {
  if (n > 0)
    depth(n - 1);
  return n;
}
void roomy(void) { char buffer[200];
  total++;
  total++;
}
void interrupt on_tick(void) {
  ticks++;
  outport(EOI, 0x8000);
}
int main(void) {
  middle(5);
  depth(4);
  library(); /* It has no lines, and calls a service with INT 21h. */
  geninterrupt(0x21);
  for (i = 0; i < 40; i++);
  roomy();
  for (i = 0; i < 3; i++)
    total++;
  inport(0x300); /* Nothing is there. */
  return total;
}
