// The folders in which the server keeps what teachers collect. It blocks, so it is not for the
// loop's thread.
#pragma once

#include "server/classroom/report.h"

// Writes each student's files under the report's folder, which is TEACHER/CLASS/TIME. It fails
// those whose files would take the teacher's folder past `most_bytes`.
void collected_write(Report *report, uint64_t most_bytes);
