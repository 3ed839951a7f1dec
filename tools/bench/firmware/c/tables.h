/* A chained hash table and a binary search tree, which share a pool of nodes. */

#define NODES 256
#define BUCKETS 31

struct node {
    int key, count;
    struct node *left, *right;
};

struct node pool[NODES], *free_nodes, *buckets[BUCKETS];

void release(struct node *node)
{
    node->right = free_nodes;
    free_nodes = node;
}

void release_all(void)
{
    int i;

    free_nodes = 0;
    for (i = 0; i < NODES; i++)
        release(pool + i);
}

struct node *allocate(int key)
{
    register struct node *node = free_nodes;

    free_nodes = node->right;
    node->key = key;
    node->count = 0;
    node->left = node->right = 0;
    return node;
}

/* The link that points to a key's node, or that would. */
struct node **find_link(int key)
{
    struct node **link = buckets + key % BUCKETS;

    while (*link && (*link)->key != key)
        link = &(*link)->right;
    return link;
}

void use_table(void)
{
    struct node **link, *node;
    int i, key;

    release_all();
    for (i = 0; i < BUCKETS; i++)
        buckets[i] = 0;
    for (i = 0; i < 400; i++) {
        key = random() / 32;
        link = find_link(key);
        node = *link;
        switch (random() / 1024) {
        case 0:
            fold(node ? node->count : -1);
            break;
        case 1:
            if (node) {
                *link = node->right;
                release(node);
            }
            break;
        default:
            if (!node)
                node = *link = allocate(key);
            node->count++;
        }
    }
}

struct node *insert(struct node *node, int key)
{
    if (!node)
        node = allocate(key);
    if (key < node->key)
        node->left = insert(node->left, key);
    else if (key > node->key)
        node->right = insert(node->right, key);
    else
        node->count++;
    return node;
}

void walk(struct node *node)
{
    for (; node; node = node->right) {
        walk(node->left);
        fold(node->key * node->count);
    }
}

void use_tree(void)
{
    struct node *root = 0;
    int i;

    release_all();
    for (i = 0; i < 150; i++)
        root = insert(root, random() / 16);
    walk(root);
}
