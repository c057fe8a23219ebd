// What `p2000 ctl` can ask of a server. The client and the server share the table of verbs: the
// client checks the arguments and does all the reading and writing of files, with its own working
// folder and rights, and the server does the rest.
//
// To add verbs, define a VerbGroup and list it in groups.h and verb.c.
#pragma once

#include "protocol/control.h"
#include "server/services.h"

// One request, from its arrival until it is answered.
typedef struct Order {
    const Services *services;
    ControlMessage request; // its words and options have been checked against the verb
    Buffer output;          // for the standard output; only printable text belongs here
    ControlMessage reply;   // add FIELD_FILE fields for the verb's destination

    // For a verb that may wait long: the client has gone. The order must still be finished.
    void (*on_abandoned)(struct Order *order);
    void *state; // the verb's own; free() is called on it after the answer
} Order;

// As control_message_word and control_message_option: word 1 is the first operand.
const char *order_word(const Order *order, size_t index);
const char *order_option(const Order *order, const char *name);

// The user of that name, or whom that word names.
const User *order_user_named(const Order *order, const char *name, Error *error);
const User *order_user(const Order *order, size_t word, Error *error);

// The first file that came with it.
const Buffer *order_input(const Order *order, Error *error);

// Answers, and frees the order. As a Completion, it takes the order for its context.
void order_finish(void *order, const Error *failure);

enum { VERB_MAX_OPTIONS = 6 };

typedef struct {
    const char *name;     // "list"; or two words, "user add", which travel as one
    const char *operands; // as the help shows them, with the options
    const char *summary;
    size_t fewest_words, most_words;       // after the verb
    const char *options[VERB_MAX_OPTIONS]; // "json" is a flag; "timeout=" takes a value
    bool takes_machine_options;

    // The client reads the file that this word names, and sends it as the first FIELD_FILE.
    size_t input_word;

    // The client writes the reply's files to what this word names, or else to ".". If it is a
    // folder, or must be one, they go there under their names, which may have the form FOLDER/NAME.
    size_t destination_word;

    // In the client, before sending and after success. Either may be NULL.
    bool (*prepare)(ControlMessage *request, Error *error);
    bool (*conclude)(const ControlMessage *request, const char *state_folder, Error *error);

    // On the server's loop. After true, order_finish must be called, here or later.
    bool (*run)(Order *order, Error *error);
} ControlVerb;

typedef struct {
    const char *title; // for the help
    const ControlVerb *verbs;
    size_t count;
} VerbGroup;

// Ended by NULL.
extern const VerbGroup *const verb_groups[];

// NULL if there is none.
const ControlVerb *verb_find(const char *name);

OptionForm verb_option_form(const ControlVerb *verb, const char *option);

// Checks the number of words and the names of the options.
bool verb_check(const ControlVerb *verb, const ControlMessage *request, Error *error);

// For the client: adds a host file to the request.
bool verb_attach_file(ControlMessage *request, const char *path, Error *error);
