/* Ending a search early, at its caller's word.
 *
 * Long work on a population goes a slice at a time, and the caller is asked between slices. Slices
 * change no draw, so a search that is not stopped keeps its bits. */
#pragma once

#include "../lanes.h"
#include "search.h"

/* The individuals from `first`, which starts a block, up to `end`. */
struct slice {
    int32_t first, end;
};

INLINE bool must_stop(struct search *s) {
    s->stopped = s->stopped || s->caller->says_stop(s->caller);
    return s->stopped;
}

/* Move on through the first `count` individuals, from a slice of zeros. False at the end. A stop
 * lowers `count` to those that are done. That is one slice at least, to give a result. */
INLINE bool next_slice(struct search *s, struct slice *slice, int32_t *count) {
    const int32_t done = slice->end;
    if (done > 0 && done < *count && must_stop(s))
        *count = done;
    *slice = (struct slice){done, *count - done > s->slice_size ? done + s->slice_size : *count};
    return done < *count;
}

/* Between generations. A small compiled one takes microseconds, so a slice's worth goes unasked. */
INLINE void ask_now_and_then(struct search *s) {
    s->unasked += s->population;
    if (s->unasked < s->slice_size && is_compiled(s))
        return;
    s->unasked = 0;
    must_stop(s);
}
