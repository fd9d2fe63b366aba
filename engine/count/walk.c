/* The walk goes by generations: the children of a run of parents are listed together, and those
 * that have children themselves are the next run. Every step lists at least one pattern, so the
 * time follows the output whatever the ties. A run that outgrows its share of the tree is walked to
 * its end before its generation goes on, which bounds the memory.
 */
#include "count/walk.h"

#include "frame/running_totals.h"

_Static_assert(SGRAND_MAX_N + SG_BLOCK + 1 <= SG_LINK_BIT, "a link has room for every bit");

void sg_walk_init(struct sg_walk *walk, struct sg_arena *arena, const struct sg_plan *plan,
                  bool tagged)
{
    walk->kernels = &plan->kernels.walk;
    struct sg_tree *tree = walk->tree = sg_reserve_untouched(arena, sizeof *tree, 1);
    if (tree) {
        tree->bit_weights = sg_reserve(arena, plan->capacity, sizeof(uint32_t));
        tree->bit_tags = tagged ? sg_reserve(arena, plan->capacity, sizeof(uint32_t)) : NULL;
    }
}

size_t sg_take_light_bits(const uint32_t *keys, size_t most, struct sg_units units, double share,
                          uint32_t weights[SG_MAX_LIGHT_BITS])
{
    SG_ASSERT(most <= SG_MAX_LIGHT_BITS && share < 2);
    const uint32_t limit = (uint32_t)(share * units.below);
    size_t count = 0;
    for (uint32_t sum = 0; count < most; count++) {
        weights[count] = sg_units_of(units, keys[count]);
        sum += weights[count];
        if (sum >= limit) {
            break;
        }
    }
    return count;
}

/* Its children get a third of the space that is left, beyond a block for each later generation. */
static struct sg_generation generation_of(size_t first, size_t end, size_t depth)
{
    const size_t kept_back = SG_BLOCK * (SG_WALK_DEPTH - depth);
    SG_ASSERT(depth < SG_WALK_DEPTH && end + kept_back <= SG_TREE_SIZE);
    return (struct sg_generation){.parent = first,
                                  .end = end,
                                  .next_end = end,
                                  .most_next_end = end + 1 + (SG_TREE_SIZE - end - kept_back) / 3};
}

void sg_walk_start(struct sg_walk *walk, const uint32_t *keys, size_t count, struct sg_units units,
                   size_t most_depth)
{
    SG_ASSERT(most_depth >= 1 && most_depth <= SG_WALK_DEPTH);
    struct sg_tree *tree = walk->tree;
    uint32_t *weights = tree->bit_weights + 1;
    for (size_t i = 0; i < count; i++) {
        weights[i] = sg_units_of(units, keys[i]);
    }
    for (size_t i = 0; i <= SG_BLOCK; i++) {
        weights[count + i] = SG_MAX_UNITS;
    }
    tree->below = units.below;
    tree->links[0] = tree->weights[0] = tree->listed[0] = tree->listed_links[0] = tree->tags[0] = 0;
    walk->generations[0] = generation_of(0, 1, 0);
    walk->depth = 0;
    walk->most_depth = most_depth;
    walk->started = false;
}

bool sg_walk_next(struct sg_walk *walk)
{
    struct sg_tree *tree = walk->tree;
    tree->listed_count = !walk->started;
    walk->started = true;
    walk->parents = 0;
    for (;;) {
        struct sg_generation *generation = &walk->generations[walk->depth];
        const size_t first = generation->parent;
        if (first < generation->end) {
            walk->kernels->list_children(tree, generation, SG_WALK_BATCH);
            walk->parents += generation->parent - first;
        }
        SG_ASSERT(tree->listed_count < SG_WALK_BATCH + SG_BLOCK);
        if (tree->listed_count >= SG_WALK_BATCH) {
            return true;
        }

        const size_t next_end = generation->next_end;
        generation->next_end = generation->end;
        if (next_end > generation->end) {
            if (walk->depth + 1 < walk->most_depth) {
                walk->depth++;
                generation[1] = generation_of(generation->end, next_end, walk->depth);
            }
            continue;
        }
        for (; walk->depth && generation->parent == generation->end; generation--) {
            walk->depth--;
        }
        /* An earlier generation will write over the parents that this batch links to. */
        if (tree->listed_count || generation->parent == generation->end) {
            return tree->listed_count;
        }
    }
}

void sg_sort_into_bands(const uint32_t *weights, size_t count, unsigned band_bits, unsigned shift,
                        struct sg_bands *shared_bands)
{
    const uint32_t heaviest = weights[count - 1];
    const unsigned needed = 32 - (unsigned)__builtin_clz(heaviest >> band_bits | 1);
    shared_bands->shift = needed > shift ? needed : shift;
    shared_bands->count = (heaviest >> shared_bands->shift) + 1;
    const struct sg_bands bands = *shared_bands; /* which no store into an array can change */
    uint16_t *starts = bands.starts;
    memset(starts, 0, (bands.count + 2 + 7) * sizeof *starts); /* totals go in groups of eight */
    for (size_t i = 0; i < count; i++) {
        SG_ASSERT(weights[i] >> bands.shift < bands.count);
        starts[weights[i] >> bands.shift]++;
    }
    sg_make_running_totals(starts, 0, bands.count + 1);
    for (size_t i = 0; i < count; i++) {
        bands.weights[--starts[weights[i] >> bands.shift]] = weights[i];
    }
    for (size_t i = 0; i < SG_BLOCK; i++) {
        bands.weights[count + i] = SG_MAX_UNITS;
    }
}
