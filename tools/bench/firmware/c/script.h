/* A tokenizer, a compiler and a bytecode interpreter for a small language. */

char *script[] = {
    "n = 1; while (n < 12) { x = n; steps = 0;",
    "  while (x != 1) { if (x % 2 == 0) x = x / 2; else x = 3 * x + 1; steps = steps + 1; }",
    "  print steps; n = n + 1; }",
    "n = 1; while (n <= 12) { a = n * 91; b = 1001 - n * 14;",
    "  while (b > 0) { rest = a % b; a = b; b = rest; }",
    "  print a; n = n + 1; }",
    "n = 2; while (n < 30) { d = 2; prime = 1;",
    "  while (prime & (d * d <= n)) { if (!(n % d)) prime = 0; d = d + 1; }",
    "  if (prime | (n >= 28)) print -n ^ 255; n = n + 1; }",
    0
};

/* Tokens. Any other character stands for itself, and an operator is its own bytecode. */
#define END 0
#define NUMBER 1
#define NAME 2
#define IF 3
#define ELSE 4
#define WHILE 5
#define PRINT 6
#define EQUAL 7
#define UNEQUAL 8
#define AT_MOST 9
#define AT_LEAST 10

/* The other bytecodes. */
#define STORE 11
#define JUMP 12
#define JUMP_IF_ZERO 13
#define NEGATE 14

char *keywords[] = { "if", "else", "while", "print" };
char **line, *cursor;
int token, token_value;
char names[16][8];
int name_count, variables[16];
int code[400], code_size;

int is_digit(int c) { return c >= '0' && c <= '9'; }
int is_letter(int c) { return c >= 'a' && c <= 'z' || c >= 'A' && c <= 'Z' || c == '_'; }

int same_text(register char *a, register char *b)
{
    while (*a && *a == *b) {
        a++;
        b++;
    }
    return *a == *b;
}

int read_word(void)
{
    char *word = names[name_count];
    int i = 0;

    while (is_letter(*cursor) || is_digit(*cursor))
        word[i++] = *cursor++;
    word[i] = 0;
    for (i = 0; i < 4; i++)
        if (same_text(word, keywords[i]))
            return IF + i;
    for (token_value = 0; !same_text(word, names[token_value]); token_value++)
        ;
    if (token_value == name_count)
        name_count++;
    return NAME;
}

int read_token(void)
{
    int c;

    while (*cursor == ' ' || *cursor == 0) {
        if (*cursor)
            cursor++;
        else if (line[1])
            cursor = *++line;
        else
            return END;
    }
    if (is_letter(*cursor))
        return read_word();
    if (is_digit(*cursor)) {
        for (token_value = 0; is_digit(*cursor); cursor++)
            token_value = token_value * 10 + *cursor - '0';
        return NUMBER;
    }
    c = *cursor++;
    if (*cursor == '=') {
        switch (c) {
        case '=': cursor++; return EQUAL;
        case '!': cursor++; return UNEQUAL;
        case '<': cursor++; return AT_MOST;
        case '>': cursor++; return AT_LEAST;
        }
    }
    return c;
}

int accept(int wanted)
{
    if (token != wanted)
        return 0;
    token = read_token();
    return 1;
}

void emit(int word) { code[code_size++] = word; }

/* Returns where the operand is, for a jump to be patched. */
int emit_with(int operation, int operand)
{
    emit(operation);
    emit(operand);
    return code_size - 1;
}

int precedence(int operation)
{
    switch (operation) {
    case '|': return 1;
    case '^': return 2;
    case '&': return 3;
    case EQUAL: case UNEQUAL: return 4;
    case '<': case '>': case AT_MOST: case AT_LEAST: return 5;
    case '+': case '-': return 6;
    case '*': case '/': case '%': return 7;
    }
    return 0;
}

void expression(int above)
{
    int operation;

    if (accept('(')) {
        expression(0);
        accept(')');
    } else if (accept('-')) {
        expression(7);
        emit(NEGATE);
    } else if (accept('!')) {
        expression(7);
        emit('!');
    } else {
        emit_with(token, token_value);
        accept(token);
    }
    while (precedence(token) > above) {
        accept(operation = token);
        expression(precedence(operation));
        emit(operation);
    }
}

void statement(void)
{
    int top = code_size, name = token_value, skip, over;

    if (accept('{')) {
        while (!accept('}'))
            statement();
    } else if (accept(IF)) {
        expression(7);
        skip = emit_with(JUMP_IF_ZERO, 0);
        statement();
        if (accept(ELSE)) {
            over = emit_with(JUMP, 0);
            code[skip] = code_size;
            statement();
            skip = over;
        }
        code[skip] = code_size;
    } else if (accept(WHILE)) {
        expression(7);
        skip = emit_with(JUMP_IF_ZERO, 0);
        statement();
        emit_with(JUMP, top);
        code[skip] = code_size;
    } else if (accept(PRINT)) {
        expression(0);
        emit(PRINT);
        accept(';');
    } else {
        accept(NAME);
        accept('=');
        expression(0);
        emit_with(STORE, name);
        accept(';');
    }
}

int calculate(int operation, int a, int b)
{
    switch (operation) {
    case '+': return a + b;
    case '-': return a - b;
    case '*': return a * b;
    case '/': return a / b;
    case '%': return a % b;
    case '&': return a & b;
    case '|': return a | b;
    case '^': return a ^ b;
    case '<': return a < b;
    case '>': return a > b;
    case EQUAL: return a == b;
    case UNEQUAL: return a != b;
    case AT_MOST: return a <= b;
    }
    return a >= b;
}

void interpret(void)
{
    int stack[16], operation;
    register int *next = code;
    register int *top = stack;

    for (;;) {
        switch (operation = *next++) {
        case END: return;
        case NUMBER: *++top = *next++; break;
        case NAME: *++top = variables[*next++]; break;
        case STORE: variables[*next++] = *top--; break;
        case PRINT: fold(*top--); break;
        case JUMP: next = code + *next; break;
        case JUMP_IF_ZERO: next = *top-- ? next + 1 : code + *next; break;
        case NEGATE: *top = -*top; break;
        case '!': *top = !*top; break;
        default:
            top--;
            *top = calculate(operation, top[0], top[1]);
        }
    }
}

void run_script(void)
{
    line = script;
    cursor = *line;
    name_count = code_size = 0;
    token = read_token();
    while (token != END)
        statement();
    emit(END);
    interpret();
}
