// What the Host, Origin and Cookie headers of a browser's request say.
//
// `names` are the server's own, with commas or spaces between them, and each perhaps with a port.
#pragma once

#include <stdbool.h>
#include <stddef.h>

// Whether it is one of the names, localhost, or an IP address. Any other name may be a stranger's
// that has been pointed at this server (DNS rebinding).
bool web_host_is_known(const char *host, const char *names);

// Whether the page that made the request came from that same host and port; or from exactly one of
// the names, since a proxy may have replaced the Host.
bool web_origin_is_own(const char *origin, const char *host, const char *names);

bool web_origin_is_secure(const char *origin);

// Copies the value of the first cookie of this name. False if there is none that fits.
bool web_cookie_find(const char *header, const char *name, char *value, size_t size);
