#include "search/winners.h"

void sg_winners_init(struct sg_winners *winners, struct sg_memory *memory, size_t capacity)
{
    struct sg_pattern *patterns =
        sg_reserve_untouched(memory, (capacity + 1) * sizeof *patterns, 1);
    winners->heap = sg_reserve(memory, capacity + 1, sizeof(struct sg_pattern *));
    for (size_t i = 0; i <= capacity && !memory->failed; i++) {
        winners->heap[i] = &patterns[i];
    }
}

static void swap(struct sg_pattern **heap, size_t a, size_t b)
{
    struct sg_pattern *first = heap[a];
    heap[a] = heap[b];
    heap[b] = first;
}

/* Moves the heaviest to heap[size], and that one into the heap. */
static void replace_heaviest(struct sg_pattern **heap, size_t size)
{
    swap(heap, 0, size);
    for (size_t parent = 0, child = 1; child < size; parent = child, child = 2 * child + 1) {
        child += child + 1 < size && heap[child + 1]->weight > heap[child]->weight;
        if (heap[child]->weight <= heap[parent]->weight) {
            break;
        }
        swap(heap, parent, child);
    }
}

void sg_winners_admit(struct sg_winners *winners)
{
    struct sg_pattern **heap = winners->heap;
    if (winners->count == winners->capacity) {
        replace_heaviest(heap, winners->count);
    } else {
        for (size_t i = winners->count++; i && heap[i]->weight > heap[(i - 1) / 2]->weight;
             i = (i - 1) / 2) {
            swap(heap, i, (i - 1) / 2);
        }
    }
    if (winners->count == winners->capacity && heap[0]->weight < winners->bound) {
        winners->bound = heap[0]->weight;
    }
}

void sg_winners_sort(struct sg_winners *winners)
{
    for (size_t size = winners->count; size > 1; size--) {
        replace_heaviest(winners->heap, size - 1);
    }
}
