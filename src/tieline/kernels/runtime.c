/* What is compiled once for a machine: the loop over points, the bytecode's interpreter, and elimination. */
int posix_memalign(void **, __SIZE_TYPE__, __SIZE_TYPE__);
void free(void *);

const long points = POINTS;

#if WAYS == 1 /* a program of more ways is always compiled, and calls nothing */

/* The interpreter. `emit.py` defines the operations, and the cases for those that are not arithmetic. */

/* All arithmetic is one fused a b + c with two signs, so that the processor seldom mistakes a branch. */
void interpret(const frame *f, int number, const row *x, row *y) {
    program *p = f->program;
    row *const places[] = {f->w, f->w + p->kept, (row *)x, y, (row *)p->constants};
    const m signs[] = {(m)K(0.0), (m)K(-0.0)};
#define ROW(operand) (places[(operand) & 7] + ((operand) >> 3))
#define AT(operand) ROW(operand)->way[0]
    p->runs++;
    for (const step *s = p->code + p->bounds[number], *end = p->code + p->bounds[number + 1]; s < end; s++) {
        if (s->op < ARITHMETIC) {
            AT(s->to) = vfma((v)((m)AT(s->a) ^ signs[s->op & 1]), AT(s->b), (v)((m)AT(s->c) ^ signs[s->op >> 1 & 1]));
            continue;
        }
        switch (s->op) {
        case OP_shared: AT(s->to) = K(((const double *)x)[s->a]); break;
        case OP_stage: enter(f->callees + s->b, STAGE, ROW(s->a), 0); break;
        case OP_call: enter(f->callees + s->b, RUN, ROW(s->a), ROW(s->to)); break;
        CASES
        }
    }
}

/* Gaussian elimination, as `symbolic.eliminate` has it, in loops. The program's bounds hold its options.
   x is an unused number and then the rows of (A, b), and y the rows of the solution and then the pivots. */
void eliminate(const frame *f, int number, const row *given, row *found) {
    const v *x = (const v *)given;
    const int *options = f->program->bounds, n = options[0], sides = options[1], width = n + sides;
    if (number != RUN) return;
    v *restrict rows = (v *)f->w, *y = (v *)found, *restrict pivots = y + n * sides;
    for (int k = 0; k < n * width; k++) rows[k] = x[k + 1];
    for (int k = 0; k < n; k++) {
        v *restrict top = rows + k * width;
        for (int i = k + 1; options[2] && i < n; i++) {
            v *restrict row = rows + i * width;
            m swap = (m)(vfabs(row[k]) > vfabs(top[k]));
            for (int j = bits(swap) ? k : width; j < width; j++) {
                v upper = top[j];
                top[j] = pick(swap, row[j], upper), row[j] = pick(swap, upper, row[j]);
            }
        }
        pivots[k] = top[k];
        v inverse = top[k] = 1 / (options[3] ? vfabs(top[k]) + K(1e-12) : top[k]);
        int i = k + 1;
        for (; i + 1 < n; i += 2) { /* two rows at a time, to read the top one half as often */
            v *restrict one = rows + i * width, *restrict other = one + width;
            v first = -one[k] * inverse, second = -other[k] * inverse;
            for (int j = k + 1; j < width; j++)
                one[j] = vfma(first, top[j], one[j]), other[j] = vfma(second, top[j], other[j]);
        }
        if (i < n) {
            v *restrict row = rows + i * width, factor = -row[k] * inverse;
            for (int j = k + 1; j < width; j++) row[j] = vfma(factor, top[j], row[j]);
        }
    }
    for (int side = 0; side < sides; side++)
        for (int k = n - 1; k >= 0; k--) {
            v rest = rows[k * width + n + side];
            for (int j = n - 1; j > k; j--) rest = vfma(-rows[k * width + j], y[j * sides + side], rest);
            y[k * sides + side] = rest * rows[k * width + k];
        }
}

#endif

#pragma GCC optimize("O2")
/* Only the busiest loops are unrolled, since a first use waits for this to compile. */
#define UNROLLED _Pragma("GCC unroll 4")
#define WAY _Pragma("GCC unroll 8") for (int h = 0; h < WAYS; h++)
#define POINT for (int l = 0; l < POINTS; l++)

/* The loop of every kernel. It takes POINTS points at a time.
   Lanes never mix, and idle ones repeat a real point, so a point's result never depends on its place. */

typedef struct {
    long arguments, inputs, states, outputs; /* the last three in rows; the last input numbers a point's copies */
    long changing;                           /* the first so many states */
    long frames;
    const int *sizes;  /* the rows of each argument */
    program **programs; /* the kernel's, then that of each of its callees */
} kernel;

typedef v unaligned __attribute__((aligned(4), may_alias));
/* Arguments and results are doubles at either precision. */
typedef double doubles __attribute__((vector_size(8 * LANES), aligned(8), may_alias));

#if defined(__clang__) || __GNUC__ >= 9
#define CONVERT(to, from) to = __builtin_convertvector(from, __typeof__(to))
#else
#define CONVERT(to, from) do { EACH (to)[l] = (from)[l]; } while (0)
#endif

/* The rows are too many for the processor to foresee. */
INLINE void fetch(const double *at) { for (int l = 0; l < POINTS; l += 8) __builtin_prefetch(at + 2 * POINTS + l); }

/* The copies of all n points are numbered in turn. */
static void load(const kernel *job, const double *const *given, long first, long n, long total, row *x, long *point) {
    long last = total - 1, copy = first < n ? 0 : first / n, from = first - copy * n, source[POINTS];
    int in_order = from + POINTS <= n;
    row *copies = x + job->inputs - 1;
    POINT point[l] = first + l < last ? first + l : last;
    WAY copies->way[h] = K(copy);
    if (!in_order) POINT {
        source[l] = from, copies->at[l] = copy;
        if (first + l < last && ++from == n) from = 0, copy++;
    }
    if (in_order) for (long k = 0; k < job->inputs - 1; k++) {
        fetch(given[k] + from);
        WAY CONVERT(x[k].way[h], ((const doubles *)(given[k] + from))[h]);
    }
    else if (n == 1) for (long k = 0; k < job->inputs - 1; k++) WAY x[k].way[h] = K(*given[k]);
    else for (long k = 0; k < job->inputs - 1; k++) POINT x[k].at[l] = given[k][source[l]];
}

/* Points that need more passes than their neighbours wait here, until there are enough to fill the lanes. */
typedef struct { long count, size, point[2 * POINTS]; real (*rows)[2 * POINTS]; } queue;

static void postpone(queue *q, unsigned lanes, int h, const row *x, const long *point) {
    const selection chosen = selecting(lanes);
    real (*to)[2 * POINTS] = (void *)(*q->rows + q->count);
    UNROLLED for (long k = 0, size = q->size; k < size; k++) *(unaligned *)to[k] = gathered(chosen, x[k].way[h]);
    for (; lanes; lanes &= lanes - 1) q->point[q->count++] = point[h * LANES + __builtin_ctz(lanes)];
}

static void resume(queue *q, row *x, long *point) {
    for (; q->count < POINTS; q->count++) {
        q->point[q->count] = q->point[0];
        for (int k = 0; k < q->size; k++) q->rows[k][q->count] = q->rows[k][0];
    }
    q->count -= POINTS;
    POINT point[l] = q->point[q->count + l];
    real (*from)[2 * POINTS] = (void *)(*q->rows + q->count);
    for (long k = 0, size = q->size; k < size; k++) WAY x[k].way[h] = ((const unaligned *)from[k])[h];
}

static void store(double *out, long rows, long n, const row *y, const long *point, int in_order) {
    double *at = out + *point;
    if (in_order) for (long k = 0; k < rows; k++, at += n) { fetch(at); WAY CONVERT(((doubles *)at)[h], y[k].way[h]); }
    else if (n == 1) for (long k = 0; k < rows; k++) out[k] = y[k].at[0];
    else for (long k = 0; k < rows; k++, out += n) POINT out[point[l]] = y[k].at[l];
}

static void iterate(const kernel *job, const frame *f, long n, long total, const double *const *in, double *out, row *x) {
    const long states = job->states, rows = job->inputs + states;
    row *const s = x + job->inputs, *const next = s + states, *const y = next + states, verdict;
    const double *given[job->inputs], **one = given;
    for (int k = 0; k < job->arguments; k++)
        for (int within = 0; within < job->sizes[k]; within++) *one++ = in[k] + within * n;
    queue waiting = {0, rows, {0}, (void *)(y + job->outputs)};
    for (long first = 0; first < total || waiting.count;) {
        long point[POINTS];
        int fresh = first < total && waiting.count < POINTS;
        if (fresh) load(job, given, first, n, total, x, point), first += POINTS;
        else resume(&waiting, x, point);
        enter(f, STEADY, x, 0);
        if (fresh) enter(f, START, x, s);
        for (int leaving = 0; !leaving;) {
            enter(f, TEST, x, &verdict);
            m done[WAYS];
            int unfinished = 0;
            WAY done[h] = (m)(verdict.way[h] != 0), unfinished += __builtin_popcount(bits(~done[h]));
            leaving = unfinished <= (first < total ? POINTS / 2 : 0);
            if (leaving) {
                enter(f, RESULTS, x, y);
                if (!unfinished) break;
            }
            enter(f, UPDATE, x, next);
            /* A finished point keeps its state, and so repeats its last pass. */
            for (long k = 0, changing = job->changing; k < changing; k++)
                WAY s[k].way[h] = pick(done[h], s[k].way[h], next[k].way[h]);
            for (int h = 0; h < WAYS && leaving; h++) postpone(&waiting, bits(~done[h]), h, x, point);
        }
        /* What this writes for a postponed point is written over when it finishes. */
        store(out, job->outputs, total, y, point, fresh && first <= total);
    }
}

enum { ON_STACK = 65536 / sizeof(row) };

/* Returns whether there was memory for it. */
int run(const kernel *job, long n, long copies, const double *const *in, double *out, const double *shared) {
    long size = 3 * job->inputs + 4 * job->states + job->outputs;
    for (int k = 0; k < job->frames; k++) size += job->programs[k]->kept + job->programs[k]->scratch;
    row stack[size <= ON_STACK ? size : 1], *memory = stack;
    if (size > ON_STACK && posix_memalign((void **)&memory, 64, size * sizeof(row))) return 0;
    frame frames[job->frames];
    row *free_memory = memory;
    for (int k = 0; k < job->frames; k++) {
        frames[k] = (frame){job->programs[k], free_memory, frames + 1};
        free_memory += job->programs[k]->kept + job->programs[k]->scratch;
        enter(frames + k, PREPARE, (const row *)shared, 0);
    }
    iterate(job, frames, n, n * copies, in, out, free_memory);
    if (memory != stack) free(memory);
    return 1;
}

/* The same for arguments that follow each other. */
int run_packed(const kernel *job, long n, long copies, const double *numbers, double *out, const double *shared) {
    const double *in[job->arguments];
    for (int k = 0; k < job->arguments; numbers += n * job->sizes[k++]) in[k] = numbers;
    return run(job, n, copies, in, out, shared);
}
