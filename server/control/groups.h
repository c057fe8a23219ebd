// The groups of control verbs, one file each.
#pragma once

#include "server/control/verb.h"

extern const VerbGroup machine_verbs;
extern const VerbGroup console_verbs;
extern const VerbGroup file_verbs;
extern const VerbGroup snapshot_verbs;
extern const VerbGroup account_verbs;
extern const VerbGroup class_verbs;
extern const VerbGroup lesson_verbs;
extern const VerbGroup bbs_verbs;
extern const VerbGroup bbs_file_verbs;
extern const VerbGroup move_verbs;
extern const VerbGroup server_verbs;

// What the verb "type" does, with the text in word 2 or 3.
bool order_type_last_word(Order *order, const char *machine, Error *error);
