#include "lib/output.h"

#include <string.h>

File output_draft;
static File target;
static bool target_exists;

void output_abandon(void) {
    file_call(F_CLOSE, &output_draft); // blocks that no entry names would stay in use
    file_call(F_DELETE, &output_draft);
}

static Problem give_up(Problem otherwise) {
    const Problem problem = file_problem(otherwise);
    output_abandon();
    return problem;
}

Problem output_begin(const File *file) {
    memcpy(&target, file, sizeof target);
    for (uint8_t i = 0; i < FULL_NAME_LENGTH; i++) {
        target.name[i] &= ~ATTRIBUTE_BIT;
    }
    memset(&target.extent, 0, offsetof(File, user) - offsetof(File, extent));
    memcpy(&output_draft, &target, sizeof target);
    file_set_type(&output_draft, "$$$");
    if (file_is_same(&target, &output_draft)) {
        return "the type $$$ is kept for unfinished files";
    }
    target_exists = file_open(&target) == NULL;
    if (disk_fault != FAULT_NONE) {
        return file_problem(NULL);
    }
    if (target_exists && (target.name[READ_ONLY_PLACE] & ATTRIBUTE_BIT)) {
        return "the file is read-only";
    }
    file_call(F_DELETE, &output_draft);
    if (disk_fault != FAULT_NONE || file_call(F_MAKE, &output_draft) == FAILED) {
        return file_problem("the directory is full");
    }
    return NULL;
}

Problem output_write(const uint8_t *bytes, uint16_t records) {
    bdos(F_USER, output_draft.user);
    disk_fault = FAULT_NONE;
    for (; records > 0; records--, bytes += RECORD_SIZE) {
        bdos(F_SET_DMA, (uint16_t)bytes);
        const uint8_t result = bdos(F_WRITE, (uint16_t)&output_draft);
        if (result != 0 || disk_fault != FAULT_NONE) {
            return give_up(result == 1 ? "the directory is full" : "the disk is full");
        }
    }
    return NULL;
}

Problem output_close(void) {
    return file_call(F_CLOSE, &output_draft) == FAILED ? give_up("cannot close the file") : NULL;
}

static bool rename(const File *from, const File *to) {
    static File order;
    memcpy(&order, from, sizeof order);
    memcpy(order.blocks, to, sizeof order.blocks);
    return file_call(F_RENAME, &order) != FAILED;
}

static bool retire_target(bool backup) {
    static File old;
    memcpy(&old, &target, sizeof old);
    file_set_type(&old, "BAK");
    if (!backup || file_is_same(&old, &target)) {
        return file_call(F_DELETE, &target) != FAILED;
    }
    file_call(F_DELETE, &old);
    return disk_fault == FAULT_NONE && rename(&target, &old);
}

Problem output_replace(bool backup) {
    if (target_exists && !retire_target(backup)) {
        return give_up("cannot replace the old file");
    }
    return rename(&output_draft, &target) ? NULL : file_problem("cannot rename the $$$ file");
}

Problem output_finish(bool backup) {
    const Problem problem = output_close();
    return problem != NULL ? problem : output_replace(backup);
}
