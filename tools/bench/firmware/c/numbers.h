/* Prints numbers in several bases, and reads them back. */

char *print_digits(char *to, int value, int base)
{
    int digit = value % base;

    if (value >= base)
        to = print_digits(to, value / base, base);
    *to++ = digit < 10 ? '0' + digit : 'a' + digit - 10;
    return to;
}

void print_number(char *to, int value, int base)
{
    if (value < 0) {
        *to++ = '-';
        value = -value;
    }
    *print_digits(to, value, base) = 0;
}

int parse_number(char *from, int base)
{
    int value = 0;

    if (*from == '-')
        return -parse_number(from + 1, base);
    for (; *from; from++)
        value = value * base + (is_digit(*from) ? *from - '0' : *from - 'a' + 10);
    return value;
}

void print_and_parse(void)
{
    char text[16], *at;
    int i, base;

    for (i = 0; i < 60; i++) {
        base = 2 + i % 15;
        print_number(text, random() - 2048, base);
        for (at = text; *at; at++)
            fold(*at);
        fold(parse_number(text, base));
    }
}
