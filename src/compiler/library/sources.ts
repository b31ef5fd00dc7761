// The functions that are written in C, because they call back, return a struct or keep data in the chip's memory.

function division(name: string, type: string): string {
  return `#include <stdlib.h>
${name}_t ${name}(${type} numerator, ${type} denominator) {
    ${name}_t result;
    result.quot = numerator / denominator;
    result.rem = numerator - result.quot * denominator;
    return result;
}`;
}

// Heapsort: no recursion on a small stack, and no input that makes it slow.
const QSORT = `#include <stdlib.h>
typedef int (*Order)(const void *, const void *);

static void exchange(char *a, char *b, size_t size) {
    while (size--) {
        char held = *a;
        *a++ = *b;
        *b++ = held;
    }
}

static void sink(char *items, size_t parent, size_t count, size_t size, Order order) {
    size_t child;
    for (; (child = 2 * parent + 1) < count; parent = child) {
        if (child + 1 < count && order(items + child * size, items + (child + 1) * size) < 0) child++;
        if (order(items + parent * size, items + child * size) >= 0) return;
        exchange(items + parent * size, items + child * size, size);
    }
}

void qsort(void *base, size_t count, size_t size, Order order) {
    char *items = base;
    size_t parent = count / 2;
    while (parent > 0) sink(items, --parent, count, size, order);
    while (count > 1) {
        exchange(items, items + --count * size, size);
        sink(items, 0, count, size, order);
    }
}`;

const BSEARCH = `#include <stdlib.h>
void *bsearch(const void *key, const void *base, size_t count, size_t size, int (*order)(const void *, const void *)) {
    size_t low = 0;
    while (low < count) {
        size_t middle = (low + count) / 2;
        char *item = (char *)base + middle * size;
        int side = order(key, item);
        if (side == 0) return item;
        if (side > 0) low = middle + 1;
        else count = middle;
    }
    return NULL;
}`;

const ERRNO_LOCATION = `#include <errno.h>
int *__errno_location(void) {
    static int value;
    int fresh = __take_errno();
    if (fresh) value = fresh;
    return &value;
}`;

const STRDUP = `#include <stdlib.h>
#include <string.h>
char *strdup(const char *text) {
    char *copy = malloc(strlen(text) + 1);
    return copy ? strcpy(copy, text) : NULL;
}`;

const STRERROR = `#include <errno.h>
char *strerror(int code) {
    switch (code) {
    case 0: return "No error";
    case EDOM: return "Domain error";
    case ERANGE: return "Range error";
    case EINVAL: return "Invalid argument";
    case ENOMEM: return "Out of memory";
    default: return "Unknown error";
    }
}`;

export const C_SOURCES: ReadonlyMap<string, string> = new Map([
  ["qsort", QSORT],
  ["bsearch", BSEARCH],
  ["div", division("div", "int")],
  ["ldiv", division("ldiv", "long")],
  ["lldiv", division("lldiv", "long long")],
  ["strdup", STRDUP],
  ["strerror", STRERROR],
  ["__errno_location", ERRNO_LOCATION],
]);
