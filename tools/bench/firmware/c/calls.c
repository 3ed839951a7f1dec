/* Small functions that do little but call: recursively, through pointers, and far. */

unsigned fibonacci(), apply(), far_fold();

/* One round. It must be the first function. */
unsigned main(void)
{
    unsigned sum = fibonacci(16);
    unsigned i;

    for (i = 0; i < 1500; i++)
        sum = far_fold(sum, apply(i, sum));
    return sum;
}

unsigned fibonacci(unsigned n)
{
    return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
}

unsigned add(unsigned a, unsigned b) { return a + b; }
unsigned differ(unsigned a, unsigned b) { return a ^ b; }
unsigned larger(unsigned a, unsigned b) { return a > b ? a : b; }
unsigned blend(unsigned a, unsigned b) { return add(differ(a, 0x5A5A), larger(a, b)); }

unsigned (*operations[4])() = { add, differ, larger, blend };

unsigned apply(unsigned a, unsigned b)
{
    return (*operations[(a ^ b) & 3])(a, b);
}

/* bcc has no far calls. The target is in calls.asm. */
#asm
    .text
export _far_fold
_far_fold:
    mov bx,sp
    push 4[bx]
    push 2[bx]
    callf 0,$FFC0
    add sp,*4
    ret
#endasm
