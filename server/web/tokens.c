#include "server/web/tokens.h"

#include "protocol/web_headers.h"

#include <sodium.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { PASS_SECONDS = 12 * 3600, MOST_PASSES_OF_A_USER = 16 };

typedef struct Pass {
    struct Pass *next;
    Token token;
    Token browser;
    Credential credential;
    time_t issued; // by the wall clock, which also runs while the host sleeps
} Pass;

Token token_make(void) {
    uint8_t bytes[TOKEN_DIGITS / 2];
    Token token;
    randombytes_buf(bytes, sizeof bytes);
    sodium_bin2hex(token.text, sizeof token.text, bytes, sizeof bytes);
    return token;
}

Token token_read(const char *text) {
    Token token = {""};
    if (strspn(text, "0123456789abcdef") == TOKEN_DIGITS && text[TOKEN_DIGITS] == '\0') {
        memcpy(token.text, text, TOKEN_DIGITS);
    }
    return token;
}

Token token_from_cookie(const char *header, const char *name) {
    Token value;
    return token_read(web_cookie_find(header, name, value.text, sizeof value.text) ? value.text
                                                                                   : "");
}

bool token_equal(const Token *a, const Token *b) {
    return a->text[0] != '\0' && sodium_memcmp(a->text, b->text, TOKEN_DIGITS) == 0;
}

static bool has_expired(const Pass *pass) {
    return time(NULL) - pass->issued > PASS_SECONDS;
}

// Removes the browser's pass, old ones, and enough of this user's to make room for another.
static void weed(Passes *passes, const Token *browser, int64_t user) {
    size_t count = 0;
    for (Pass **link = &passes->first; *link != NULL;) {
        Pass *pass = *link;
        if (token_equal(&pass->browser, browser) || has_expired(pass) ||
            (pass->credential.user == user && ++count >= MOST_PASSES_OF_A_USER)) {
            *link = pass->next;
            free(pass);
        } else {
            link = &pass->next;
        }
    }
}

Token passes_issue(Passes *passes, const Token *browser, const Credential *credential) {
    weed(passes, browser, credential->user);
    Pass *pass = malloc(sizeof *pass);
    if (pass == NULL) {
        return (Token){""};
    }
    *pass = (Pass){passes->first, token_make(), *browser, *credential, time(NULL)};
    passes->first = pass;
    return pass->token;
}

const Credential *passes_find(const Passes *passes, const Token *browser, const Token *token) {
    for (const Pass *pass = passes->first; pass != NULL; pass = pass->next) {
        if (token_equal(&pass->token, token) && token_equal(&pass->browser, browser) &&
            !has_expired(pass)) {
            return &pass->credential;
        }
    }
    return NULL;
}

void passes_revoke(Passes *passes, const Token *browser) {
    weed(passes, browser, 0);
}

void passes_free(Passes *passes) {
    while (passes->first != NULL) {
        Pass *pass = passes->first;
        passes->first = pass->next;
        free(pass);
    }
}
