#include "server/bbs/block_map.h"

#include <stdlib.h>
#include <string.h>

static uint8_t **place_of(const BlockMap *map, uint32_t number) {
    uint8_t **page = map->pages[number / BLOCKS_PER_PAGE];
    return page != NULL ? &page[number % BLOCKS_PER_PAGE] : NULL;
}

void block_map_clear(BlockMap *map) {
    for (size_t page = 0; page < BLOCK_MAP_PAGES; page++) {
        if (map->pages[page] != NULL) {
            for (size_t i = 0; i < BLOCKS_PER_PAGE; i++) {
                free(map->pages[page][i]);
            }
            free((void *)map->pages[page]);
            map->pages[page] = NULL;
        }
    }
    map->count = 0;
}

const uint8_t *block_map_find(const BlockMap *map, uint32_t number) {
    uint8_t **place = place_of(map, number);
    return place != NULL ? *place : NULL;
}

uint32_t block_map_next(const BlockMap *map, uint32_t number) {
    while (number < BBS_STORED_BLOCKS && block_map_find(map, number) == NULL) {
        number += place_of(map, number) != NULL ? 1 : BLOCKS_PER_PAGE - number % BLOCKS_PER_PAGE;
    }
    return number;
}

bool block_map_prepare(BlockMap *map, uint32_t number) {
    uint8_t ***page = &map->pages[number / BLOCKS_PER_PAGE];
    if (*page == NULL) {
        *page = (uint8_t **)calloc(BLOCKS_PER_PAGE, sizeof **page);
    }
    return *page != NULL;
}

bool block_map_put(BlockMap *map, uint32_t number, const uint8_t bytes[BBS_BLOCK_SIZE]) {
    if (!block_map_prepare(map, number)) {
        return false;
    }
    uint8_t **place = place_of(map, number);
    if (*place == NULL) {
        *place = malloc(BBS_BLOCK_SIZE);
        if (*place == NULL) {
            return false;
        }
        map->count++;
    }
    memcpy(*place, bytes, BBS_BLOCK_SIZE);
    return true;
}

void block_map_merge(BlockMap *map, BlockMap *changes) {
    for (uint32_t number = 0; (number = block_map_next(changes, number)) < BBS_STORED_BLOCKS;
         number++) {
        uint8_t **from = place_of(changes, number);
        uint8_t **to = place_of(map, number);
        map->count -= *to != NULL;
        free(*to);
        *to = NULL;
        if (!block_is_blank(*from)) {
            *to = *from;
            *from = NULL;
            map->count++;
        }
    }
    block_map_clear(changes);
}

bool block_is_blank(const uint8_t bytes[BBS_BLOCK_SIZE]) {
    return bytes[0] == 0 && memcmp(bytes, bytes + 1, BBS_BLOCK_SIZE - 1) == 0;
}
