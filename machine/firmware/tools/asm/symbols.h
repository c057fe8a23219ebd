// Every word that the assembler knows, its own and the program's, in one hash table. The table
// grows down from the end of free memory, towards the code.
#pragma once

#include "lib/cpm.h"

typedef enum {
    WORD_UNKNOWN, // a name that has no value yet
    WORD_LABEL,
    WORD_MNEMONIC,  // its value is its first form's index
    WORD_DIRECTIVE, // its value is a Directive
    WORD_REGISTER,  // its value is an OperandKind; conditions count too
    WORD_OPERATOR,  // its value is a token
} WordKind;

typedef struct Symbol {
    struct Symbol *next;
    uint8_t kind;
    uint8_t pass; // the last in which its definition was met
    uint16_t value;
    char name[];
} Symbol;

// The lowest address that the table uses.
extern uint8_t *symbols_bottom;

// Finds a name in upper case, or adds it as WORD_UNKNOWN.
Symbol *symbol_find(const char *name);

// Defines names that are set apart by blanks, with values that count up.
void symbols_reserve(const char *names, uint8_t kind, uint16_t first_value);
