#include "protocol/parcel.h"

#include <string.h>

const StreamFormat parcel_format = {"P2000USR", "moving file"};

static const struct {
    const char *tag;
    FieldForm forms[RECORD_MOST_FIELDS + 1];
} layouts[RECORD_KIND_COUNT] = {
    [RECORD_USER] = {"USER", {FORM_TEXT, FORM_TEXT, FORM_TEXT, FORM_TEXT, FORM_INTEGER}},
    [RECORD_BLOB] = {"BLOB", {FORM_BYTES}},
    [RECORD_MACHINE] = {"MACH",
                        {FORM_TEXT, FORM_BYTES, FORM_REAL, FORM_INTEGER, FORM_INTEGER, FORM_BYTES,
                         FORM_TEXT, FORM_TEXT, FORM_TEXT, FORM_BYTES}},
    [RECORD_SNAPSHOT] = {"SNAP", {FORM_TEXT, FORM_INTEGER, FORM_BYTES, FORM_BYTES}},
    [RECORD_MEDIUM] = {"MEDM",
                       {FORM_INTEGER, FORM_TEXT, FORM_TEXT, FORM_INTEGER, FORM_BYTES, FORM_INTEGER,
                        FORM_INTEGER}},
    [RECORD_TRACK] = {"TRCK", {FORM_INTEGER, FORM_BYTES}},
};

const FieldForm *record_forms(RecordKind kind) {
    return layouts[kind].forms;
}

static void describe_field(Stream *stream, FieldForm form, RecordField *field) {
    if (form == FORM_INTEGER || form == FORM_REAL) {
        stream_u64(stream, (uint64_t *)&field->integer);
        return;
    }
    stream_span(stream, &field->bytes, &field->size);
    if (form == FORM_TEXT && field->size > 0) {
        stream_check(stream,
                     memchr(field->bytes, '\0', field->size) == field->bytes + field->size - 1,
                     "a text");
    }
}

bool parcel_record(Stream *stream, Record *record) {
    if (stream_loading(stream)) {
        *record = (Record){0};
    }
    stream_enum(stream, &record->kind, RECORD_KIND_COUNT - 1);
    if (stream->failed || record->kind == RECORD_END) {
        return false;
    }
    stream_begin(stream, layouts[record->kind].tag);
    const FieldForm *forms = record_forms(record->kind);
    for (size_t i = 0; forms[i] != FORM_END; i++) {
        describe_field(stream, forms[i], &record->fields[i]);
    }
    stream_end(stream);
    return !stream->failed;
}
