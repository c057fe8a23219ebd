// The files under clients/web/, embedded by cmake/page.cmake.
#pragma once

#include "server/web/page_files.h"

extern const PageFile page_files[];
