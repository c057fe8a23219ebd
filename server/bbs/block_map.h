// A sparse set of the BBS's disk blocks, by number. Zeroed, it is empty.
#pragma once

#include "machine/firmware/bbs/format.h"

#include <stdbool.h>
#include <stddef.h>

enum { BLOCKS_PER_PAGE = 256, BLOCK_MAP_PAGES = BBS_STORED_BLOCKS / BLOCKS_PER_PAGE };

typedef struct {
    uint8_t **pages[BLOCK_MAP_PAGES];
    size_t count;
} BlockMap;

// Leaves it empty.
void block_map_clear(BlockMap *map);

// NULL if it has none. Numbers are below BBS_STORED_BLOCKS.
const uint8_t *block_map_find(const BlockMap *map, uint32_t number);

// The first number from this one on that it has, or BBS_STORED_BLOCKS.
uint32_t block_map_next(const BlockMap *map, uint32_t number);

// Both are false when out of memory. The second makes sure that a merge needs none.
bool block_map_put(BlockMap *map, uint32_t number, const uint8_t bytes[BBS_BLOCK_SIZE]);
bool block_map_prepare(BlockMap *map, uint32_t number);

// Moves all of `changes` into the map, where a blank block is not kept.
void block_map_merge(BlockMap *map, BlockMap *changes);

bool block_is_blank(const uint8_t bytes[BBS_BLOCK_SIZE]);
