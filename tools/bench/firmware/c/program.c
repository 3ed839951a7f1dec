/*
 * A program with many branches and no one hot loop. It compiles and runs a script, sorts records
 * in three ways, keeps a hash table and a search tree, and prints and parses numbers.
 */

void run_script(), sort_records(), use_table(), use_tree(), print_and_parse();

unsigned checksum;
unsigned seed;

/* One round. It must be the first function. */
unsigned main(void)
{
    checksum = 0;
    seed = 1;
    run_script();
    sort_records();
    use_table();
    use_tree();
    print_and_parse();
    return checksum;
}

void fold(unsigned value)
{
    checksum = (checksum << 1 | checksum >> 15) + value;
}

/* From 0 to 4095. */
int random(void)
{
    seed = seed * 25173 + 13849;
    return seed >> 4;
}

#include "script.h"
#include "sorts.h"
#include "tables.h"
#include "numbers.h"

/* bcc leaves AX % BX to a library, and none is linked. */
#asm
    .text
imod:
    cwd
    idiv bx
    mov ax,dx
    ret
#endasm
