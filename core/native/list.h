/* A growing array of bytes, for results whose size is not known beforehand. */
#pragma once

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

struct list {
    void *items;
    size_t bytes, room;
    bool failed; /* memory ran out, and an item was lost */
};

static inline void append(struct list *list, const void *item, size_t bytes) {
    if (list->bytes + bytes > list->room) {
        size_t room = 2 * (list->bytes + bytes);
        void *items = realloc(list->items, room);
        if (!items) {
            list->failed = true;
            return;
        }
        list->items = items;
        list->room = room;
    }
    memcpy((char *)list->items + list->bytes, item, bytes);
    list->bytes += bytes;
}
