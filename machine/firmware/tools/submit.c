// SUBMIT: turns a file of commands into A:$$$.SUB, which the command processor then follows. That
// file has one command a record, as a length and the text, with the first command last.
#include "lib/console.h"
#include "lib/reader.h"

#include <string.h>

#define MOST_COMMANDS 128
#define LONGEST_COMMAND (RECORD_SIZE - 2)
#define PARAMETERS 10

static Reader script;
static const char *parameters[PARAMETERS];
static uint8_t *command;

static void reject(Problem problem) {
    print(file_text(&script.file));
    print(" line ");
    fail_on(number_text(script.line_number), problem);
}

static void add(char character) {
    if (command[0] == LONGEST_COMMAND) {
        reject("the command is too long");
    }
    command[0]++;
    command[command[0]] = character;
}

static void expand_line(void) {
    memset(command, 0, RECORD_SIZE);
    for (const char *text = line; *text != '\0'; text++) {
        if (text[0] == '$' && is_digit(text[1])) {
            for (const char *value = parameters[*++text - '0']; *value != '\0'; value++) {
                add(*value);
            }
        } else {
            text += text[0] == '$' && text[1] == '$';
            add(*text == '\t' ? ' ' : *text);
        }
    }
}

// The commands go on top of those that a running batch has left, so that batches can nest.
static void write_batch(uint8_t count) {
    static File batch;
    file_parse(&batch, "A:$$$.SUB");
    if (file_open(&batch) != NULL && file_call(F_MAKE, &batch) == FAILED) {
        file_check(&batch, file_problem("the directory is full"));
    }
    if (batch.record_count + count > MOST_COMMANDS) {
        file_check(&script.file, "a batch holds 128 commands at most");
    }
    batch.record = batch.record_count;
    bool written = true;
    for (; count > 0 && written; count--) {
        command -= RECORD_SIZE;
        bdos(F_SET_DMA, (uint16_t)command);
        written = file_call(F_WRITE, &batch) == 0;
    }
    const Problem problem = written ? NULL : file_problem("the disk is full");
    file_call(F_CLOSE, &batch);
    file_check(&batch, file_problem(problem));
}

void main(void) {
    for (uint8_t i = 0; i < PARAMETERS; i++) {
        parameters[i] = next_argument();
    }
    if (*parameters[0] == '\0' || *next_argument() != '\0') {
        fail("Usage: SUBMIT FILE [WORDS]  runs FILE.SUB, with the words in place of $1 to $9");
    }
    file_name_argument(&script.file, parameters[0]);
    file_default_type(&script.file, "SUB");
    file_check(&script.file, reader_open(&script));
    uint8_t count = 0;
    command = free_memory;
    while (count <= MOST_COMMANDS && reader_next_line(&script)) {
        expand_line();
        if (command[0] > 0) {
            command += RECORD_SIZE;
            count++;
        }
    }
    if (count > 0) {
        write_batch(count);
    }
}
