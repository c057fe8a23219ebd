// The table of listeners that callers use. A row is all that a new kind needs: it gives the option,
// its help, the key under [listeners] and the line in the log.
#pragma once

#define DEFAULT_TELNET_ADDRESS "127.0.0.1:2323"
#define DEFAULT_WEB_ADDRESS "127.0.0.1:2380"

// ROW(identifier, name, its address if no listener is named or NULL, its Reception, help)
// server/reception.h says what a Reception is.
#define LISTENER_TABLE(ROW)                                                                        \
    ROW(TELNET, "telnet", DEFAULT_TELNET_ADDRESS, telnet_reception, "for ANSI terminals")          \
    ROW(WEB, "web", DEFAULT_WEB_ADDRESS, web_reception, "for browsers")                            \
    ROW(NATIVE, "native", NULL, native_reception,                                                  \
        "for terminals that speak the P2000C's own codes")                                         \
    ROW(VIEWDATA, "viewdata", NULL, viewdata_reception, "for Prestel and Viditel terminals")       \
    ROW(BBS, "bbs", NULL, bbs_reception, "run the BBS, for telnet and raw callers")

#define LISTENER_CONSTANT(identifier, ...) LISTEN_##identifier,
typedef enum { LISTENER_TABLE(LISTENER_CONSTANT) LISTEN_COUNT } ListenerKind;

typedef struct {
    const char *name;
    const char *standard;
    const char *help;
} ListenerDescription;

extern const ListenerDescription listener_descriptions[LISTEN_COUNT];
