// The file in which a user and their machines travel from one host to another: a stream (stream.h)
// of records, each a kind in one byte and then a section with its fields. docs/hosts.md has their
// order. This checks each record's form, not what it means.
#pragma once

#include "protocol/stream.h"

typedef enum {
    RECORD_END,
    RECORD_USER,
    RECORD_BLOB,
    RECORD_MACHINE,
    RECORD_SNAPSHOT,
    RECORD_MEDIUM,
    RECORD_TRACK,
    RECORD_KIND_COUNT,
} RecordKind;

// A new field goes last, and is absent or zero in older files.
enum { USER_NAME, USER_FULL_NAME, USER_ROLE, USER_PASSWORD_HASH, USER_FIRST_PASSWORD };
enum { BLOB_BYTES };
enum {
    MACHINE_FIELD_NAME,
    MACHINE_FIELD_BLUEPRINT,
    MACHINE_FIELD_SPEED,
    MACHINE_FIELD_KEEP_RUNNING,
    MACHINE_FIELD_TAPE_SIDE,
    MACHINE_FIELD_SUSPENDED,
    MACHINE_FIELD_SERIAL,
    MACHINE_FIELD_PRINTER,
    MACHINE_FIELD_PRINTER_PORT,
    MACHINE_FIELD_CARTRIDGE,
    RECORD_MOST_FIELDS,
};
enum { SNAPSHOT_FIELD_LABEL, SNAPSHOT_FIELD_TAKEN, SNAPSHOT_FIELD_STATE, SNAPSHOT_FIELD_CARTRIDGE };
enum {
    MEDIUM_FIELD_NUMBER,
    MEDIUM_FIELD_LABEL,
    MEDIUM_FIELD_DRIVE,
    MEDIUM_FIELD_WRITE_PROTECTED,
    MEDIUM_FIELD_IMAGE,
    MEDIUM_FIELD_REVISION,
    MEDIUM_FIELD_UPLOADED_BYTES,
};
enum { TRACK_FIELD_NUMBER, TRACK_FIELD_BYTES };

// A field's form. Text is bytes that end with their only NUL. Both are NULL when absent.
typedef enum { FORM_END, FORM_INTEGER, FORM_REAL, FORM_TEXT, FORM_BYTES } FieldForm;

typedef struct {
    union {
        int64_t integer;
        double real;
    };
    const uint8_t *bytes; // borrowed: when loading, from the stream's input
    size_t size;
} RecordField;

typedef struct {
    RecordKind kind;
    RecordField fields[RECORD_MOST_FIELDS];
} Record;

extern const StreamFormat parcel_format;

// Ended by FORM_END.
const FieldForm *record_forms(RecordKind kind);

// Writes or reads one record. False at RECORD_END, and after a failure.
bool parcel_record(Stream *stream, Record *record);
