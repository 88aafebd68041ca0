/* Shared by all generated code. A `v` holds one number for each of LANES points, an `m` one truth. */
#if defined(PORTABLE)
#define LANES 2
#elif defined(__AVX512F__)
#define LANES 8
#define LIBMVEC(signature) _ZGVeN8##signature
#elif defined(__AVX2__)
#define LANES 4
#define LIBMVEC(signature) _ZGVdN4##signature
#else
#define LANES 2
#endif

typedef double v __attribute__((vector_size(8 * LANES)));
typedef long long m __attribute__((vector_size(8 * LANES)));
typedef v unaligned __attribute__((aligned(8), may_alias));

#define K(c) ((c) - (v){0})
#define EACH for (int l = 0; l < LANES; l++)
#define INLINE static inline __attribute__((always_inline))
#define PURE __attribute__((const))

#ifdef LIBMVEC
#define UNARY(f) v LIBMVEC(v_##f)(v) PURE; INLINE v v##f(v a) { return LIBMVEC(v_##f)(a); }
v LIBMVEC(vv_pow)(v, v) PURE;
INLINE v vpow(v a, v b) { return LIBMVEC(vv_pow)(a, b); }
INLINE v vsqrt(v a) { v r; __asm__("vsqrtpd %1, %0" : "=v"(r) : "v"(a)); return r; }
#else
#define UNARY(f) static v v##f(v a) { EACH a[l] = __builtin_##f(a[l]); return a; }
static v vpow(v a, v b) { EACH a[l] = __builtin_pow(a[l], b[l]); return a; }
UNARY(sqrt)
#endif
UNARY(exp) UNARY(expm1) UNARY(log) UNARY(log1p)
UNARY(sin) UNARY(cos) UNARY(tan) UNARY(asin) UNARY(acos) UNARY(atan) UNARY(erf)
UNARY(sinh) UNARY(cosh) UNARY(tanh) UNARY(asinh) UNARY(acosh) UNARY(atanh)

INLINE v pick(m c, v a, v b) { return (v)((c & (m)a) | (~c & (m)b)); }
INLINE v number(m c) { return (v)(c & (m)K(1.0)); }
INLINE v vfabs(v a) { return (v)((m)a & 0x7fffffffffffffffLL); }
INLINE v vfmin(v a, v b) { return pick((m)(a < b) | (m)(b != b), a, b); }
INLINE v vfmax(v a, v b) { return pick((m)(a > b) | (m)(b != b), a, b); }
INLINE v vsign(v a) { return pick((m)(a < 0), K(-1.0), pick((m)(a > 0), K(1.0), a)); }
INLINE v vcopysign(v a, v b) { return (v)((m)vfabs(a) | ((m)b ^ (m)vfabs(b))); }
INLINE int all(m c) { long long r = -1; EACH r &= c[l]; return r != 0; }

/* A short last block repeats its final point, so that a point's result never depends on its place. */
static v load(const double *row, long left) {
    if (left >= LANES) return *(const unaligned *)row;
    v a;
    EACH a[l] = row[l < left ? l : left - 1];
    return a;
}
static void store(double *row, long left, v a) {
    if (left >= LANES) *(unaligned *)row = a;
    else for (int l = 0; l < left; l++) row[l] = a[l];
}

typedef struct {
    long invariants;
    void (*prepare)(const double *shared, v *u);
    void (*run)(const v *u, const v *x, v *y);
} routine;
