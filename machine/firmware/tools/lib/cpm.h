// What a program gets from CP/M and the P2000C's ROM. The names follow cpm/layout.inc and
// p2000c/rom_interface.inc.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    F_CONSOLE_OUTPUT = 2,
    F_READ_LINE = 10,
    F_SELECT_DRIVE = 14,
    F_OPEN = 15,
    F_CLOSE = 16,
    F_SEARCH_FIRST = 17,
    F_SEARCH_NEXT = 18,
    F_DELETE = 19,
    F_READ = 20,
    F_WRITE = 21,
    F_MAKE = 22,
    F_RENAME = 23,
    F_CURRENT_DRIVE = 25,
    F_SET_DMA = 26,
    F_ALLOCATION_VECTOR = 27,
    F_SET_ATTRIBUTES = 30,
    F_DISK_PARAMETERS = 31,
    F_USER = 32,
    F_FILE_SIZE = 35,
};

#define FAILED 0xFF // a file call's answer; from a search, that there is no more
#define CURRENT_USER (*(uint8_t *)0x0004 >> 4) // the command processor's user area
#define ENTRY_SIZE 32
#define RECORD_SIZE 128
#define END_OF_TEXT 0x1A
#define ESCAPE 0x1B
#define DELETE 0x7F
#define CONTROL(letter) ((letter)&0x1F)
#define ARRAY_LENGTH(array) (sizeof(array) / sizeof((array)[0]))

uint16_t bdos(uint8_t function, uint16_t argument);
_Noreturn void quit(void);

// The BDOS's last complaint.
typedef enum { FAULT_NONE, FAULT_SECTOR, FAULT_SELECT, FAULT_DRIVE, FAULT_FILE } DiskFault;
extern uint8_t disk_fault;

// From the end of the program's variables up to its stack.
#define STACK_SIZE 1536
extern uint8_t free_memory[];
#define FREE_MEMORY_END (*(uint8_t **)0x0006 - STACK_SIZE)
#define FREE_MEMORY_SIZE ((uint16_t)FREE_MEMORY_END - (uint16_t)free_memory)

uint8_t terminal_get(void);
void terminal_put(uint8_t code);
#define KEY_IS_WAITING (*(volatile uint8_t *)0xFFBE)
#define WAITING_KEY (*(volatile uint8_t *)0xFFBF)
