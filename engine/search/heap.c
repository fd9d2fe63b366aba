/* A pattern whose last item has rank j has two successors: "also flip j + 1" and "move j to
 * j + 1". The second is its parent with another last item, so it reuses the parent's node, and a
 * query takes one node from the pool. Weights are only ever added, so none loses precision.
 *
 * For symbols, "j + 1" is the next item whose symbol the rest of the pattern leaves alone.
 */
#include "search/heap.h"

static unsigned rank_bits(size_t items)
{
    return 64 - (unsigned)__builtin_clzll(items);
}

uint64_t sg_heap_max_queries(size_t items)
{
    const unsigned parent_bits = 64 - 2 * rank_bits(items);
    return (uint64_t)1 << (parent_bits < 31 ? parent_bits : 31);
}

void sg_heap_init(struct sg_heap *heap, struct sg_memory *memory, const struct sg_search *search,
                  uint64_t max_queries)
{
    sg_queue_init(&heap->queue, memory, max_queries, search->ranking.sorted.keys,
                  rank_bits(search->items));
}

static uint32_t parent_of(const struct sg_queue *queue, uint32_t node)
{
    return (uint32_t)(queue->pool[node].family >> 2 * queue->rank_bits);
}

static uint32_t last_item(const struct sg_queue *queue, const struct sg_search *search,
                          uint32_t node)
{
    const uint64_t rank = queue->pool[node].family >> queue->rank_bits;
    return search->ranking.sorted.places[rank & (((uint64_t)1 << queue->rank_bits) - 1)];
}

static bool changes_symbol_of(const struct sg_queue *queue, const struct sg_search *search,
                              uint32_t node, uint32_t item)
{
    const uint32_t size = (uint32_t)search->group_size;
    const uint32_t first = item - item % size;
    while (node && last_item(queue, search, node) - first >= size) {
        node = parent_of(queue, node);
    }
    return node != 0;
}

/* Moves a node's `next` on to the first item from `rank` that can join it, if there is one. */
static inline bool advance(struct sg_queue *queue, struct sg_search *search, uint32_t node,
                           size_t rank)
{
    for (;; rank++) {
        if (rank >= search->ranking.count && !sg_rank_at_least(search, rank + 8) &&
            rank >= search->ranking.count) {
            return false;
        }
        if (search->group_size == 1 ||
            !changes_symbol_of(queue, search, node, search->ranking.sorted.places[rank])) {
            queue->pool[node].family += rank - sg_node_next(queue, &queue->pool[node]);
            return true;
        }
    }
}

static void offer(struct sg_heap *heap, const struct sg_search *search, struct sg_winners *winners,
                  uint32_t node, uint64_t place)
{
    struct sg_pattern *pattern = sg_winners_vacancy(winners);
    pattern->count = 0;
    pattern->weight = 0;
    for (; node; node = parent_of(&heap->queue, node)) {
        const uint32_t item = last_item(&heap->queue, search, node);
        pattern->items[pattern->count++] = item;
        pattern->weight += sg_item_weight(search, item);
    }
    if (pattern->weight < winners->bound) {
        heap->first_place = winners->count ? heap->first_place : place;
        sg_winners_admit(winners);
    }
}

/* Makes node `made` from the top of the queue. Returns the rank of the item that it adds. */
static inline size_t take_top(struct sg_queue *queue, struct sg_search *search, uint32_t made)
{
    const uint64_t top = queue->heap.entries[0];
    const uint32_t parent = (uint32_t)top;
    const struct sg_node *node = &queue->pool[parent];
    const size_t rank = sg_node_next(queue, node);
    const uint64_t column = sg_planes_get(search->columns, search->ranking.sorted.places[rank]);
    queue->pool[made] = (struct sg_node){
        .syndrome = node->syndrome ^ column,
        .family = ((uint64_t)parent << queue->rank_bits | rank) << queue->rank_bits,
        .weight = sg_value_of((uint32_t)(top >> 32)),
    };
    if (advance(queue, search, parent, rank + 1)) {
        sg_queue_raise_top(queue, parent, sg_queue_key(queue, node));
    } else {
        sg_dary_pop(&queue->heap);
    }
    return rank;
}

bool sg_heap_search(struct sg_heap *heap, struct sg_search *search, struct sg_winners *winners,
                    uint64_t max_queries)
{
    struct sg_queue *queue = &heap->queue;
    const uint32_t below = sg_key_at_least(winners->bound);
    sg_queue_clear(queue);
    queue->pool[0] = (struct sg_node){.syndrome = search->frame.syndrome};

    bool complete = true;
    uint32_t node = 0;
    for (size_t next = 0;; next = take_top(queue, search, ++node) + 1) {
        if (queue->pool[node].syndrome == 0) {
            offer(heap, search, winners, node, (uint64_t)node + 1);
            if (winners->count == winners->capacity) {
                break;
            }
        }
        if (advance(queue, search, node, next)) {
            sg_queue_push(queue, node, sg_queue_key(queue, &queue->pool[node]));
        }
        if ((!queue->heap.size && !sg_queue_refill(queue)) ||
            queue->heap.entries[0] >> 32 >= below) {
            break;
        }
        if ((uint64_t)node + 1 == max_queries) {
            complete = false;
            break;
        }
    }
    heap->queries = (uint64_t)node + 1;
    search->work += node;
    return complete;
}
