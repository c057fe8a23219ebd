// The secrets that a browser holds, and the logins that some of them stand for. None is stored, so
// a restart logs every browser out.
#pragma once

#include "server/accounts/logins.h"

enum { TOKEN_DIGITS = 64 };

// 256 bits in hex; or empty, which equals nothing.
typedef struct {
    char text[TOKEN_DIGITS + 1];
} Token;

Token token_make(void);

// Empty unless the text has a token's form.
Token token_read(const char *text);
Token token_from_cookie(const char *header, const char *name);

// In constant time.
bool token_equal(const Token *a, const Token *b);

// A pass logs one browser in, for half a day at most. Zeroed, there are none.
typedef struct {
    struct Pass *first; // the newest
} Passes;

// It replaces the browser's earlier one, and the user's oldest if they have many. Empty when out of
// memory.
Token passes_issue(Passes *passes, const Token *browser, const Credential *credential);

// NULL if it is unknown, another browser's or too old. See credential_user for whether it holds.
const Credential *passes_find(const Passes *passes, const Token *browser, const Token *token);

void passes_revoke(Passes *passes, const Token *browser);
void passes_free(Passes *passes);
