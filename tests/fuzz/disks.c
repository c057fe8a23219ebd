// Disk images, through libdsk, and CP/M's directory. Input: a Way, then what that describes.
#include "machine/media/cpm/cpm_text.h"
#include "machine/media/cpm/cpm_volume.h"
#include "machine/media/floppy/floppy_file.h"
#include "machine/media/floppy/tm_floppy.h"
#include "machine/media/hard_disk.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

typedef enum {
    FILE_FOR_C,  // the file
    FILE_FOR_TM, // the file
    RAW_FILE,    // a geometry or a T's number of tracks, an offset, and the bytes there
    DIRECTORY,   // a CP/M format, a name with its NUL, and the first directory entries
    TRACKS, // for each: its place, recording, size code and count, then its sectors' IDs and faults
    WAY_COUNT,
} Way;

enum { MOST_FILES_READ = 4, FIRST_TM_CHOICE = 90, ENTRY_SIZE = sizeof(CpmEntry) };

// From this choice on, the format is left to be found from the contents.
enum { DETECTED_FORMATS = 20 * CPM_FORMAT_COUNT };

static void use_files(Medium *medium, const CpmFormat *format, const char *new_name) {
    static CpmListing listing;
    CpmDisk disk;
    Error error;
    if (!check_outcome(cpm_disk_open(&disk, medium, format, &error) &&
                           cpm_disk_list(&disk, &listing, &error),
                       &error)) {
        return;
    }
    CpmName name;
    for (size_t i = 0; i < listing.count && i < MOST_FILES_READ; i++) {
        const CpmFile *file = &listing.files[i];
        const CpmNameText text = cpm_name_text(&file->name);
        check_printable(text.text);
        require(strchr(text.text, '/') == NULL && strcmp(text.text, "..") != 0);
        require_ok(cpm_name_parse_pattern(&name, text.text, file->name.user, &error), error);
        require(cpm_name_matches(&file->name, &name));
        Buffer contents = {0};
        if (check_outcome(cpm_disk_read(&disk, &file->name, &contents, &error), &error)) {
            assert_int_equal(contents.size, file->size);
        }
        buffer_free(&contents);
    }
    if (listing.count > 0 &&
        check_outcome(cpm_disk_remove(&disk, &listing.files[0].name, &error), &error)) {
        require(!cpm_disk_has(&disk, &listing.files[0].name));
    }
    const uint32_t revision = medium_revision(medium);
    if (check_outcome(cpm_name_parse(&name, new_name, 0, &error) &&
                          cpm_disk_write(&disk, &name, "text", strlen("text"), &error),
                      &error)) {
        Buffer contents = {0};
        require_ok(cpm_disk_read(&disk, &name, &contents, &error), error);
        cpm_text_to_host(&contents);
        assert_string_equal(buffer_text(&contents), "text");
        buffer_free(&contents);
    } else {
        assert_int_equal(medium_revision(medium), revision);
    }
}

// What can be written can be read, and is then written the same.
static void check_file(const Medium *medium, const Buffer *file) {
    Error error;
    Medium *again = medium_decode(medium_kind(medium), file, &error);
    require_ok(again != NULL, error);
    Buffer second = {0};
    require_ok(medium_encode(again, &second, &error), error);
    check_same_bytes(file, &second);
    buffer_free(&second);
    medium_destroy(again);
}

static void use_image(MediumKind kind, Buffer file) {
    Error error;
    Medium *medium = medium_decode(kind, &file, &error);
    buffer_free(&file);
    if (check_outcome(medium != NULL, &error)) {
        if (kind == MEDIUM_FLOPPY) {
            use_files(medium, NULL, "NEW.TXT");
        }
        if (medium_encode(medium, &file, &error)) {
            check_file(medium, &file);
        }
    }
    buffer_free(&file);
    medium_destroy(medium);
}

static size_t raw_size(uint8_t choice) {
    const FloppyGeometry *geometry = floppy_geometries;
    for (; choice > 0 && geometry[1].name != NULL; choice--) {
        geometry++;
    }
    return floppy_geometry_bytes(geometry);
}

static void use_raw_file(Input input) {
    const uint8_t choice = input_byte(&input);
    const bool for_tm = choice > FIRST_TM_CHOICE;
    const size_t size =
        for_tm ? (size_t)(choice - FIRST_TM_CHOICE) * TM_FLOPPY_TRACK_SIZE : raw_size(choice);
    const Buffer file = {malloc(size + 1), size, size + 1, false};
    require(file.bytes != NULL);
    memset(file.bytes, FLOPPY_USUAL_FILLER, size + 1);
    const size_t offset = input_word(&input) % size;
    input = input_part(&input, size - offset);
    memcpy(file.bytes + offset, input.bytes, input.size);
    use_image(for_tm ? MEDIUM_TM_FLOPPY : MEDIUM_FLOPPY, file);
}

static void use_directory(Input input) {
    static MediumImage *blanks[CPM_FORMAT_COUNT];
    const uint8_t choice = input_byte(&input);
    const CpmFormat *format = &cpm_formats[choice % CPM_FORMAT_COUNT];
    MediumImage **blank = &blanks[choice % CPM_FORMAT_COUNT];
    Error error;
    if (*blank == NULL) {
        Medium *medium = format->kind == MEDIUM_HARD_DISK
                             ? hard_disk_blank(&error)
                             : floppy_file_formatted(
                                   floppy_geometry_cpm(format->cylinders, format->heads), &error);
        require_ok(medium != NULL, error);
        *blank = medium_freeze(medium, &error);
        medium_destroy(medium);
    }
    Medium *medium = medium_create(*blank, &error);
    require_ok(medium != NULL, error);
    Buffer name = input_copy(input_part(&input, strnlen((const char *)input.bytes, input.size)));
    input_byte(&input);
    CpmDirectory directory;
    memset(&directory, CPM_UNUSED, sizeof directory);
    input = input_part(&input, sizeof directory);
    memcpy(&directory, input.bytes, input.size);
    require_ok(cpm_volume_write_directory(&(CpmDisk){medium, format}, &directory, &error), error);
    use_files(medium, choice < DETECTED_FORMATS ? format : NULL, buffer_text(&name));
    buffer_free(&name);
    medium_destroy(medium);
}

// Any disk that a guest can format.
static Medium *format_tracks(Input input) {
    Error error;
    Medium *medium = floppy_create(MEDIUM_FLOPPY, (MediumOrigin){0}, &error);
    require_ok(medium != NULL, error);
    while (input.size > 0) {
        const unsigned place = input_byte(&input) % (FLOPPY_POSITIONS * FLOPPY_HEADS);
        FloppyLayout layout = {.fm = input_byte(&input) % 2, .filler = FLOPPY_USUAL_FILLER};
        layout.size_code = input_byte(&input) % (FLOPPY_MAX_SIZE_CODE + 1);
        layout.count =
            (uint8_t)(input_byte(&input) % (floppy_capacity(layout.fm, layout.size_code) + 1));
        for (FloppySector *sector = layout.sectors; sector < layout.sectors + layout.count;
             sector++) {
            const Input id = input_part(&input, sizeof sector->id);
            memcpy(&sector->id, id.bytes, id.size);
            const uint8_t faults = input_byte(&input);
            *sector = (FloppySector){sector->id, faults & 1, faults & 2, faults == 4};
        }
        require(floppy_format(medium, place / FLOPPY_HEADS, place % FLOPPY_HEADS, &layout, NULL));
    }
    return medium;
}

static void convert_text(Input input) {
    Buffer host = input_copy(input);
    Buffer text = {0};
    Error error;
    check_outcome(cpm_text_from_host(&host, &text, &error), &error);
    cpm_text_to_host(&host);
    buffer_free(&host);
    buffer_free(&text);
}

static void run(Input input) {
    const uint8_t choice = input_byte(&input);
    const Way way = choice % WAY_COUNT;
    if (way == DIRECTORY) {
        use_directory(input);
    } else if (way == TRACKS) {
        Medium *medium = format_tracks(input);
        Buffer file = {0};
        if (floppy_file_encode_as(medium, choice / WAY_COUNT % (FLOPPY_FILE_EDSK + 1), &file,
                                  &(Error){0})) {
            check_file(medium, &file);
        }
        buffer_free(&file);
        medium_destroy(medium);
    } else if (way == RAW_FILE) {
        use_raw_file(input);
    } else {
        use_image(way == FILE_FOR_TM ? MEDIUM_TM_FLOPPY : MEDIUM_FLOPPY, input_copy(input));
        convert_text(input);
    }
}

static void seed(Seeds *seeds) {
    static const char tracks[] = "\0\0\0\2"
                                 "\0\0\1\0\0"
                                 "\0\0\2\0\1"
                                 "\1\0\0\2"
                                 "\0\1\1\0\2"
                                 "\7\1\2\0\0";
    Medium *medium = format_tracks((Input){(const uint8_t *)tracks, sizeof tracks - 1});
    for (FloppyFileFormat format = FLOPPY_FILE_IMD; format <= FLOPPY_FILE_EDSK; format++) {
        Buffer file = {0};
        Error error;
        require_ok(floppy_file_encode_as(medium, format, &file, &error), error);
        for (Way way = FILE_FOR_C; way <= FILE_FOR_TM; way++) {
            Buffer *image = seeds_add(seeds);
            buffer_append_byte(image, (uint8_t)way);
            buffer_append(image, file.bytes, file.size);
        }
        buffer_free(&file);
        Buffer *layouts = seeds_add(seeds);
        buffer_append_byte(layouts, (uint8_t)(TRACKS + format * WAY_COUNT));
        APPEND(layouts, tracks);
    }
    medium_destroy(medium);
    SEED(seeds, "\2\7\0\2\xFE\xFF\xFF");
    SEED(seeds, "\2\x5C\0\0\xF3");
    SEED(seeds, "\0Some\ttext\r\n\x1A");
    for (int format = 0; format < CPM_FORMAT_COUNT; format++) {
        Buffer *directory = seeds_add(seeds);
        buffer_append(directory,
                      (uint8_t[]){DIRECTORY, (uint8_t)(format + format % 2 * DETECTED_FORMATS)}, 2);
        APPEND(directory, "3:b.txt\0");
        buffer_append(directory, (char[ENTRY_SIZE]){"\0A       COM\0\0\0\x80\5\0\6\0\7\0\10"},
                      ENTRY_SIZE);
        buffer_append(directory, (char[ENTRY_SIZE]){"\0A       COM\2\0\0\1\11"}, ENTRY_SIZE);
        buffer_append(directory, (char[ENTRY_SIZE]){"\3B       \xD4XT\0\0\0\1\12"}, ENTRY_SIZE);
    }
}

const FuzzTarget fuzz_disks = {"disks", 2048, 200, seed, run};
