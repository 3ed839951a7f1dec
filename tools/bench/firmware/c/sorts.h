/* Quicksort, heapsort and insertion sort, each through a pointer to a comparison. */

#define RECORDS 60

struct record {
    int key, serial;
};

struct record records[RECORDS];
int (*compare)();

int by_serial(struct record *a, struct record *b) { return a->serial - b->serial; }

int by_key(struct record *a, struct record *b)
{
    return a->key != b->key ? a->key - b->key : by_serial(a, b);
}

int by_last_digit(struct record *a, struct record *b)
{
    int order = a->key % 10 - b->key % 10;

    return order ? order : by_serial(b, a);
}

void swap(register struct record *a, register struct record *b)
{
    int key = a->key, serial = a->serial;

    a->key = b->key;
    a->serial = b->serial;
    b->key = key;
    b->serial = serial;
}

void quicksort(int low, int high)
{
    int i, split = low;

    if (low >= high)
        return;
    swap(records + low, records + (low + high) / 2);
    for (i = low + 1; i <= high; i++)
        if ((*compare)(records + i, records + low) < 0)
            swap(records + ++split, records + i);
    swap(records + low, records + split);
    quicksort(low, split - 1);
    quicksort(split + 1, high);
}

void sift(int parent, int size)
{
    int child;

    for (; (child = 2 * parent + 1) < size; parent = child) {
        if (child + 1 < size && (*compare)(records + child, records + child + 1) < 0)
            child++;
        if ((*compare)(records + parent, records + child) >= 0)
            break;
        swap(records + parent, records + child);
    }
}

void heapsort(void)
{
    int i;

    for (i = RECORDS / 2 - 1; i >= 0; i--)
        sift(i, RECORDS);
    for (i = RECORDS - 1; i > 0; i--) {
        swap(records, records + i);
        sift(0, i);
    }
}

void insertion_sort(void)
{
    struct record *next, *at;

    for (next = records + 1; next < records + RECORDS; next++)
        for (at = next; at > records && (*compare)(at - 1, at) > 0; at--)
            swap(at - 1, at);
}

void fold_records(void)
{
    int i;

    for (i = 0; i < RECORDS; i++)
        fold(records[i].key ^ records[i].serial);
}

void sort_records(void)
{
    int i;

    for (i = 0; i < RECORDS; i++) {
        records[i].key = random();
        records[i].serial = i;
    }
    compare = by_key;
    quicksort(0, RECORDS - 1);
    fold_records();
    compare = by_last_digit;
    heapsort();
    fold_records();
    compare = by_serial;
    insertion_sort();
    fold_records();
}
