// A tab's requests from arrival to answer: one at a time, each checked for who may ask it.
#pragma once

#include "protocol/web_request.h"
#include "server/web/tab.h"

// A message from the browser. The first may destroy the tab.
void requests_take(Tab *tab, const Buffer *message);
void requests_take_upload(Tab *tab, const Buffer *bytes);

// Whether the visit's notice has become the refusal of a request.
bool requests_take_failure(Tab *tab);

// Closes the pages that a finished request has left open.
void requests_return_pages(Tab *tab);

// Whether an answer is due, which the second sends.
bool requests_ready(Tab *tab);
void requests_advance(Tab *tab);

// The next piece, for a link that is not busy.
void requests_send_download(Tab *tab);

// The socket is gone, so transfers end and other work goes on unanswered; or the tab is.
void requests_interrupt(Tab *tab);
void requests_abandon(Tab *tab);
