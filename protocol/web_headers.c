#include "protocol/web_headers.h"

#include <arpa/inet.h>
#include <string.h>
#include <strings.h>

static const char SEPARATORS[] = ", \t";
static const char PLAIN[] = "http://";
static const char SECURE[] = "https://";

typedef struct {
    const char *text;
    size_t length;
} Span;

static Span whole(const char *text) {
    return (Span){text, strlen(text)};
}

static Span without_port(Span host) {
    size_t end = host.length;
    while (end > 0 && host.text[end - 1] >= '0' && host.text[end - 1] <= '9') {
        end--;
    }
    const bool has_port = end > 0 && end < host.length && host.text[end - 1] == ':';
    return has_port ? (Span){host.text, end - 1} : host;
}

static bool same(Span a, Span b) {
    return a.length == b.length && strncasecmp(a.text, b.text, a.length) == 0;
}

static bool is_listed(Span wanted, const char *names, bool any_port) {
    while (*(names += strspn(names, SEPARATORS)) != '\0') {
        const Span name = {names, strcspn(names, SEPARATORS)};
        if (same(wanted, any_port ? without_port(name) : name)) {
            return true;
        }
        names += name.length;
    }
    return false;
}

static bool is_address(Span host) {
    const bool bracketed =
        host.length > 2 && host.text[0] == '[' && host.text[host.length - 1] == ']';
    char text[INET6_ADDRSTRLEN] = "";
    if (host.length < sizeof text) {
        memcpy(text, host.text + bracketed, host.length - 2 * (size_t)bracketed);
    }
    return inet_pton(bracketed ? AF_INET6 : AF_INET, text, &(struct in6_addr){0}) == 1;
}

bool web_host_is_known(const char *host, const char *names) {
    const Span name = without_port(whole(host));
    return is_address(name) || same(name, whole("localhost")) || is_listed(name, names, true);
}

bool web_origin_is_secure(const char *origin) {
    return strncmp(origin, SECURE, strlen(SECURE)) == 0;
}

bool web_origin_is_own(const char *origin, const char *host, const char *names) {
    const char *scheme = web_origin_is_secure(origin) ? SECURE : PLAIN;
    if (strncmp(origin, scheme, strlen(scheme)) != 0) {
        return false;
    }
    const Span source = whole(origin + strlen(scheme));
    return same(source, whole(host)) || is_listed(source, names, false);
}

bool web_cookie_find(const char *header, const char *name, char *value, size_t size) {
    const size_t name_length = strlen(name);
    while (*(header += strspn(header, "; ")) != '\0') {
        const size_t length = strcspn(header, ";");
        if (strncmp(header, name, name_length) == 0 && header[name_length] == '=' &&
            length - name_length <= size) {
            memcpy(value, header + name_length + 1, length - name_length - 1);
            value[length - name_length - 1] = '\0';
            return true;
        }
        header += length;
    }
    return false;
}
