// The file that brings a user from another host, into a state file in memory. Input: changes to a
// sound one, each a record, a field, a Change, a count and that many bytes.
#include "machine/media/medium_archive.h"
#include "protocol/parcel.h"
#include "server/moving/packing.h"
#include "server/store/schema.h"
#include "tests/fuzz/damage.h"
#include "tests/support/relay.h"

#include <string.h>

typedef enum { SET, DROP, REPEAT, BORROW, BLOWS, CHANGE_COUNT } Change;

enum { MOST_RECORDS = 48, LARGEST_PARCEL = 1 << 20 };

typedef struct {
    size_t count;
    Record records[MOST_RECORDS];
    Seeds kept; // what the fields borrow
} Parcel;

#define TEXT(literal)                                                                              \
    { .bytes = (const uint8_t *)(literal), .size = sizeof(literal) }
#define BYTES(buffer)                                                                              \
    { .bytes = (buffer)->bytes, .size = (buffer)->size }
#define NUMBER(value)                                                                              \
    { .integer = (value) }

static const Buffer *keep_hash(Parcel *parcel, const Buffer *blob) {
    Buffer *hash = seeds_add(&parcel->kept);
    buffer_append(hash, content_hash(blob->bytes, blob->size).bytes, CONTENT_HASH_SIZE);
    return hash;
}

// A suspended P2000T with a snapshot, and one that is switched off, each with a tape.
static void make_sound_parcel(Parcel *parcel) {
    Guest *guest = GUEST("--model", "t", "--ram", "16", "--cartridge", "none", "--tape", "blank");
    Medium *tape = machine_medium(guest->machine, SLOT_TAPE);
    Buffer *blueprint = seeds_add(&parcel->kept);
    Buffer *image = seeds_add(&parcel->kept);
    Buffer *track = seeds_add(&parcel->kept);
    Buffer *state = seeds_add(&parcel->kept);
    Error error;
    require(tape_record(tape, TAPE_SIDE_A, 8, 16, true));
    require_ok(blueprint_encode(guest->blueprint, blueprint, &error) &&
                   medium_image_encode(medium_image(tape), image, &error) &&
                   medium_track_encode(tape, 0, track, &error),
               error);
    *state = save_machine(guest->machine, SNAPSHOT_WITHOUT_TRACKS);
    const Buffer *kind = keep_hash(parcel, blueprint);
    const Buffer *base = keep_hash(parcel, image);
    const Record medium = {RECORD_MEDIUM,
                           {NUMBER(1), TEXT("blank"), TEXT("tape"), NUMBER(0), BYTES(base),
                            NUMBER(medium_revision(tape))}};
    const Record written = {RECORD_TRACK, {NUMBER(0), BYTES(track)}};
    const Record records[] = {
        {RECORD_USER,
         {TEXT("anna"), TEXT("Anna"), TEXT("student"),
          TEXT("$argon2id$v=19$m=8,t=1,p=1$AAAAAAAAAAAAAAAAAAAAAA$"
               "AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA")}},
        {RECORD_BLOB, {BYTES(blueprint)}},
        {RECORD_BLOB, {BYTES(image)}},
        {RECORD_MACHINE,
         {TEXT("one"), BYTES(kind), {.real = 1}, NUMBER(0), NUMBER(0), BYTES(state)}},
        medium,
        written,
        {RECORD_SNAPSHOT, {TEXT("before"), NUMBER(1), BYTES(state)}},
        medium,
        written,
        {RECORD_MACHINE, {TEXT("two"), BYTES(kind)}},
        medium,
        written,
    };
    memcpy(parcel->records, records, sizeof records);
    parcel->count = ARRAY_LENGTH(records);
    guest_stop(guest);
}

static void set_field(Parcel *parcel, RecordField *field, bool is_text, Input value) {
    Buffer *copy = seeds_add(&parcel->kept);
    *copy = input_copy(value);
    *field = (RecordField){.bytes = copy->bytes, .size = copy->size + (is_text && copy->size > 0)};
    value = input_part(&value, sizeof field->integer);
    memcpy(&field->integer, value.bytes, value.size);
}

static void change(Parcel *parcel, Input *input) {
    Record *record = &parcel->records[input_byte(input) % parcel->count];
    const size_t index = input_byte(input) % RECORD_MOST_FIELDS;
    const Change how = input_byte(input) % CHANGE_COUNT;
    Input value = input_part(input, input_byte(input));
    RecordField *field = &record->fields[index];
    const size_t bytes_after =
        (size_t)(parcel->records + parcel->count - record - 1) * sizeof *record;
    if (how == SET) {
        set_field(parcel, field, record_forms(record->kind)[index] == FORM_TEXT, value);
    } else if (how == DROP && parcel->count > 1) {
        memmove(record, record + 1, bytes_after);
        parcel->count--;
    } else if (how == REPEAT && parcel->count < MOST_RECORDS) {
        const Record other = parcel->records[input_byte(&value) % parcel->count];
        memmove(record + 1, record, bytes_after + sizeof *record);
        *record = other;
        parcel->count++;
    } else if (how == BORROW) {
        const Record *other = &parcel->records[input_byte(&value) % parcel->count];
        *field = other->fields[input_byte(&value) % RECORD_MOST_FIELDS];
    } else if (how == BLOWS && field->size > CONTENT_HASH_SIZE) {
        Buffer *damaged = seeds_add(&parcel->kept);
        *damaged = damage(&(Buffer){(uint8_t *)field->bytes, .size = field->size}, value);
        field->bytes = damaged->bytes;
    }
}

// What arrives must be able to leave again.
static void unpack(const Buffer *file, AttachmentChoice attachments) {
    static Database database;
    Error error;
    if (database.connection == NULL) {
        require(database_open(&database, ":memory:", true) &&
                database_script(&database, "PRAGMA foreign_keys = ON"));
        require_ok(schema_migrate(&current_schema, &database, &error), error);
    }
    Buffer report = {0};
    Buffer again = {0};
    database_script(&database, "BEGIN");
    const int64_t user =
        unpack_user(&database, file, &(Unpacking){NULL, attachments, &report}, &error);
    if (user != 0 && !database.failed) {
        require_ok(pack_user(&database, user, LARGEST_PARCEL, &again, &error), error);
    }
    database_finish(&database, false, &error);
    require(user != 0 || error.text[0] != '\0');
    buffer_free(&report);
    buffer_free(&again);
}

static void run(Input input) {
    static Parcel sound;
    static Parcel parcel;
    if (sound.count == 0) {
        make_sound_parcel(&sound);
    }
    parcel = sound;
    parcel.kept = (Seeds){0};
    const AttachmentChoice attachments = input_byte(&input) % (ATTACHMENTS_DROP + 1);
    while (input.size > 0 && parcel.kept.count < MOST_SEEDS) {
        change(&parcel, &input);
    }
    Buffer file = {0};
    Error error = {0};
    Stream stream = stream_for_saving(&parcel_format, &file, &error);
    for (size_t i = 0; i < parcel.count; i++) {
        parcel_record(&stream, &parcel.records[i]);
    }
    parcel_record(&stream, &(Record){.kind = RECORD_END});
    if (stream_finish(&stream)) {
        unpack(&file, attachments);
    }
    buffer_free(&file);
    seeds_free(&parcel.kept);
}

static void seed(Seeds *seeds) {
    SEED(seeds, "\0");
    SEED(seeds, "\1\x09\6\0\5modem\x09\0\0\3one\0\1\0\4Zo\xC3\xAB");
    SEED(seeds, "\2\x0B\0\2\1\x0A\x0B\0\0\1\2\x0A\2\0\7floppy1");
    SEED(seeds, "\0\3\5\4\5\x0C\1\0\1\1\5\0\1\0\x09\5\3\2\3\5");
}

const FuzzTarget fuzz_moving = {"moving", 128, 60, seed, run};
