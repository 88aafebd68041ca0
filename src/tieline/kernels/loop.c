/* The loop of every kernel, which `emit.py` fills in. It takes LANES points at a time.

   Lanes never mix, and idle ones repeat a real point, so a point's result never depends on its place. */
enum { INPUTS = $inputs, STATES = $states, OUTPUTS = $outputs, ROWS = INPUTS + STATES };

/* Points that need more passes than their neighbours wait here, until there are enough to fill the lanes. */
typedef struct { long count, point[2 * LANES]; real rows[ROWS][2 * LANES]; } queue;
typedef v unaligned __attribute__((aligned(4), may_alias));
/* Arguments and results are doubles at either precision. */
typedef double doubles __attribute__((vector_size(8 * LANES), aligned(8), may_alias));

#if defined(__clang__) || __GNUC__ >= 9
#define CONVERT(to, from) to = __builtin_convertvector(from, __typeof__(to))
#else
#define CONVERT(to, from) do { EACH (to)[l] = (from)[l]; } while (0)
#endif

/* The rows are too many for the processor to foresee. */
INLINE void fetch(const double *row) { for (int l = 0; l < LANES; l += 8) __builtin_prefetch(row + 2 * LANES + l); }

static void load(const double *const *rows, long first, long n, v *x, long *point) {
    for (int k = 0; k < INPUTS; k++) fetch(rows[k] + first);
    EACH point[l] = first + l < n ? first + l : n - 1;
    for (int k = 0; k < INPUTS; k++)
        if (first + LANES <= n) CONVERT(x[k], *(const doubles *)(rows[k] + first));
        else EACH x[k][l] = rows[k][point[l]];
}

static void postpone(queue *q, unsigned lanes, const v *x, const long *point) {
    for (int k = 0; k < ROWS; k++) *(unaligned *)(q->rows[k] + q->count) = gathered(lanes, x[k]);
    for (; lanes; lanes &= lanes - 1) q->point[q->count++] = point[__builtin_ctz(lanes)];
}

static void resume(queue *q, v *x, long *point) {
    for (; q->count < LANES; q->count++) {
        q->point[q->count] = q->point[0];
        for (int k = 0; k < ROWS; k++) q->rows[k][q->count] = q->rows[k][0];
    }
    q->count -= LANES;
    EACH point[l] = q->point[q->count + l];
    for (int k = 0; k < ROWS; k++) x[k] = *(const unaligned *)(q->rows[k] + q->count);
}

static void store(double *out, long n, const v *y, const long *point, int in_order) {
    for (int k = 0; k < OUTPUTS * in_order; k++) fetch(out + k * n + *point);
    for (int k = 0; k < OUTPUTS; k++)
        if (in_order) CONVERT(*(doubles *)(out + k * n + *point), y[k]);
        else EACH out[k * n + point[l]] = y[k][l];
}

void kernel(long n, const double *const *in, double *out, const double *shared, const routine *const *r) {
    const double *rows[] = {$rows};
    queue waiting = {0};
    $prepare
    for (long first = 0; first < n || waiting.count;) {
        v x[ROWS], *const s = x + INPUTS, next[STATES + 1], y[OUTPUTS];
        long point[LANES];
        int fresh = first < n && waiting.count < LANES;
        if (fresh) load(rows, first, n, x, point), first += LANES;
        else resume(&waiting, x, point);
        $steady
        if (fresh) {
            $start
        }
        for (int leaving = 0; !leaving;) {
            $test
            m done = $finished;
            unsigned unfinished = bits(~done);
            leaving = __builtin_popcount(unfinished) <= (first < n ? LANES / 2 : 0);
            if (leaving) {
                $results
                if (!unfinished) break;
            }
            $update
            /* A finished point keeps its state, and so repeats its last pass. */
            #pragma GCC unroll 32
            for (int k = 0; k < STATES; k++) s[k] = pick(done, s[k], next[k]);
            if (leaving) postpone(&waiting, unfinished, x, point);
        }
        /* What this writes for a postponed point is written over when it finishes. */
        store(out, n, y, point, fresh && first <= n);
    }
}
