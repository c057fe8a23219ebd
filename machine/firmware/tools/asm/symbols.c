#include "asm/symbols.h"

#include "asm/source.h"

#include <string.h>

#define BUCKETS 256

uint8_t *symbols_bottom;
static Symbol *buckets[BUCKETS];

static uint8_t hash(const char *name) {
    uint8_t sum = 0;
    while (*name != '\0') {
        sum = sum * 5 + *name++;
    }
    return sum;
}

Symbol *symbol_find(const char *name) {
    static Symbol **bucket;
    static Symbol *symbol;
    bucket = &buckets[hash(name)];
    for (symbol = *bucket; symbol != NULL; symbol = symbol->next) {
        if (strcmp(symbol->name, name) == 0) {
            return symbol;
        }
    }
    const uint16_t size = sizeof(Symbol) + strlen(name) + 1;
    if ((uint16_t)(symbols_bottom - free_memory) < size) {
        source_fail("out of memory: too many labels");
    }
    symbols_bottom -= size;
    symbol = (Symbol *)symbols_bottom;
    memset(symbol, 0, sizeof(Symbol));
    strcpy(symbol->name, name);
    symbol->next = *bucket;
    return *bucket = symbol;
}

void symbols_reserve(const char *names, uint8_t kind, uint16_t first_value) {
    static char name[sizeof ".INCLUDE"];
    while (*names != '\0') {
        char *end = name;
        while (*names > ' ') {
            *end++ = *names++;
        }
        *end = '\0';
        names += *names == ' ';
        Symbol *symbol = symbol_find(name);
        symbol->kind = kind;
        symbol->value = first_value++;
    }
}
