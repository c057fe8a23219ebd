// Browsers' connections, on libwebsockets. A link answers HTTP requests, or becomes a WebSocket and
// belongs to a tab. No callback is made from inside these calls.
#pragma once

#include "server/net/connection.h"
#include "server/web/web.h"

typedef struct Links Links;
typedef struct Link Link;

Links *links_open(Web *web, Error *error);

// Once no tab is left. It runs the loop until every link has gone.
void links_close(Links *links);

void links_adopt(Links *links, Connection *caller);

AddressText link_peer(const Link *link);
Origin link_origin(const Link *link);

// Queues one message, and empties the buffer. A link whose queue grows too long is dropped.
void link_send(Link *link, bool binary, Buffer *message);
bool link_busy(const Link *link);

// Its tab hears no more. What is queued gets a second to go out.
void link_close(Link *link);
