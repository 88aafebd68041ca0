/* Shared by all generated code. A `v` holds one number for each of LANES points, an `m` one truth.
   SINGLE and WAYS come from a `compiler.Layout`. */
#ifdef SINGLE
typedef float real;
typedef int whole;
typedef unsigned natural;
#define BY_PRECISION(single, full) single
#else
typedef double real;
typedef long long whole;
typedef unsigned long long natural;
#define BY_PRECISION(single, full) full
#endif

#if !defined(PORTABLE) && defined(__AVX512DQ__)
#define BYTES 64
#define LIBMVEC(signature) BY_PRECISION(_ZGVeN16##signature##f, _ZGVeN8##signature)
#elif !defined(PORTABLE) && defined(__AVX2__)
#define BYTES 32
#define LIBMVEC(signature) BY_PRECISION(_ZGVdN8##signature##f, _ZGVdN4##signature)
#else
#define BYTES 16
#endif
#ifndef WAYS
#define WAYS 1
#endif
enum { LANES = BYTES / sizeof(real), POINTS = WAYS * LANES };

typedef real v __attribute__((vector_size(BYTES)));
typedef whole m __attribute__((vector_size(BYTES)));

#define K(c) ((real)(c) - (v){0})
#define EACH for (int l = 0; l < LANES; l++)
#define INLINE static inline __attribute__((always_inline))
#define PURE __attribute__((const))
#define PACKED(instruction) instruction BY_PRECISION("ps ", "pd ")
#define ONE(name, code) INLINE v name(v a) { v r; __asm__(code "%1, %0" : "=v"(r) : "v"(a)); return r; }
#define TWO(name, code) \
    INLINE v name(v a, v b) { v r; __asm__(code "%2, %1, %0" : "=v"(r) : "v"(a), "v"(b)); return r; }

#if defined(WITH_LIBMVEC) && BYTES > 16
#define UNARY(f) v LIBMVEC(v_##f)(v) PURE; INLINE v v##f(v a) { return LIBMVEC(v_##f)(a); }
v LIBMVEC(vv_pow)(v, v) PURE;
INLINE v vpow(v a, v b) { return LIBMVEC(vv_pow)(a, b); }
#else
#define UNARY(f) static v v##f(v a) { EACH a[l] = __builtin_##f(a[l]); return a; }
static v vpow(v a, v b) { EACH a[l] = __builtin_pow(a[l], b[l]); return a; }
#endif
#if BYTES > 16
ONE(vsqrt, PACKED("vsqrt"))
#else
UNARY(sqrt)
#endif
UNARY(expm1) UNARY(sin) UNARY(cos) UNARY(tan) UNARY(asin) UNARY(acos) UNARY(atan) UNARY(erf)
UNARY(sinh) UNARY(cosh) UNARY(tanh) UNARY(asinh) UNARY(acosh) UNARY(atanh)

/* a b + c. Products are fused here and nowhere else, so that bytecode and compiled code round alike. */
#if !defined(__has_builtin)
#define __has_builtin(name) 0
#endif
#if BYTES > 16 && defined(__FMA__) && __has_builtin(__builtin_elementwise_fma)
#define vfma __builtin_elementwise_fma
#elif BYTES == 64
#define vfma(a, b, c) BY_PRECISION(__builtin_ia32_vfmaddps512_mask, __builtin_ia32_vfmaddpd512_mask)(a, b, c, -1, 4)
#elif BYTES == 32 && defined(__FMA__)
#define vfma BY_PRECISION(__builtin_ia32_vfmaddps256, __builtin_ia32_vfmaddpd256)
#else
#define vfma(a, b, c) ((a) * (b) + (c))
#endif

#if BYTES == 32
#define BUILTIN(name) BY_PRECISION(__builtin_ia32_##name##ps256, __builtin_ia32_##name##pd256)
INLINE v pick(m c, v a, v b) { return BUILTIN(blendv)(b, a, (v)c); }
#else
INLINE v pick(m c, v a, v b) { return (v)((c & (m)a) | (~c & (m)b)); }
#endif
INLINE v number_of(m c) { return (v)(c & (m)K(1.0)); }
INLINE v vfabs(v a) { return (v)((m)a & ~(m)K(-0.0)); }
INLINE v vsign(v a) { return pick((m)(a < 0), K(-1.0), pick((m)(a > 0), K(1.0), a)); }
INLINE v vcopysign(v a, v b) { return (v)((m)vfabs(a) | ((m)b ^ (m)vfabs(b))); }

/* `below` and `above` are a minimum and a maximum that give their second argument if either is NaN. */
#if BYTES > 16
TWO(below, PACKED("vmin"))
TWO(above, PACKED("vmax"))
#else
INLINE v below(v a, v b) { return pick((m)(a < b), a, b); }
INLINE v above(v a, v b) { return pick((m)(a > b), a, b); }
#endif

/* `bits` has a bit for each true lane, and `gathered` moves a `selection` of such lanes to the front. */
#if BYTES == 64
INLINE unsigned bits(m c) {
    unsigned short k;
    __asm__(BY_PRECISION("vpmovd2m", "vpmovq2m") " %1, %0" : "=k"(k) : "v"(c));
    return k;
}
typedef unsigned short selection;
INLINE selection selecting(unsigned lanes) { return lanes; }
INLINE v gathered(selection lanes, v a) {
    __asm__(PACKED("vcompress") "%0, %0%{%1%}" : "+v"(a) : "Yk"(lanes));
    return a;
}
#elif BYTES == 32
INLINE unsigned bits(m c) { return BUILTIN(movmsk)((v)c); }
typedef unsigned selection __attribute__((vector_size(32))); /* for each 32 bits, the ones that they come from */
INLINE selection selecting(unsigned lanes) {
    unsigned digits = 0; /* hexadecimal: one for a float, and two for a double */
    for (int l = LANES - 1; l >= 0; l--)
        digits = lanes >> l & 1 ? BY_PRECISION(digits << 4 | l, digits << 8 | (0x22 * l + 0x10)) : digits;
    return (digits - (selection){0}) >> (selection){0, 4, 8, 12, 16, 20, 24, 28};
}
INLINE v gathered(selection lanes, v a) { __asm__("vpermps %0, %1, %0" : "+x"(a) : "x"(lanes)); return a; }
#else
INLINE unsigned bits(m c) { unsigned k = 0; EACH k |= c[l] & 1 << l; return k; }
typedef unsigned selection;
INLINE selection selecting(unsigned lanes) { return lanes; }
INLINE v gathered(selection lanes, v a) { int k = 0; EACH if (lanes >> l & 1) a[k++] = a[l]; return a; }
#endif

/* The commonest functions are written out, because a call of a library evicts every vector register. They need:
   `nearest`, the integer k nearest to a / ln 2; `scaled`, a 2^k; and k and f such that 2^k (1 + f) is a (`split`)
   or 1 + a (`split_1p`), with 1 + f from 0.75 to 1.5. A number that has no finite logarithm leaves it in k. */
typedef struct { v k, f; } parts;
#define LOG2_E K(1.4426950408889634)
#if BYTES == 64
TWO(vfmin, PACKED("vrange") "$4,")
TWO(vfmax, PACKED("vrange") "$5,")
TWO(scaled, PACKED("vscalef"))
ONE(rounded, PACKED("vrndscale") "$0,")
ONE(exponent, PACKED("vgetexp"))
ONE(mantissa, PACKED("vgetmant") "$15,") /* from 0.75 to 1.5, and NaN for a negative number */
INLINE v nearest(v a) { return rounded(a * LOG2_E); }
INLINE parts split(v a) { return (parts){exponent(a) - exponent(mantissa(a)), mantissa(a) - 1}; }
INLINE parts split_1p(v a) {
    parts sum = split(1 + a);
    return (parts){sum.k, pick((m)(sum.k == 0), a, sum.f)};
}
#else
/* In these two, the test of b costs nothing if it is a constant. */
INLINE v vfmin(v a, v b) { return pick((m)(b != b), a, below(a, b)); }
INLINE v vfmax(v a, v b) { return pick((m)(b != b), a, above(a, b)); }

/* The same from the bits of a number. Adding UNIT leaves an integer in the lowest of them. */
typedef natural pattern __attribute__((vector_size(BYTES)));
#define DIGITS BY_PRECISION(23, 52)
#define UNIT BY_PRECISION(0x1p23, 0x1p52)
#define BIAS BY_PRECISION(127, 1023)
#define INFINITE K(__builtin_inf())
#define SHIFTED(k) ((natural)(k) << DIGITS)
INLINE v nearest(v a) { return vfma(a, LOG2_E, K(UNIT + 2 * BIAS)) - K(UNIT + 2 * BIAS); }
/* In two steps, so that a result may overflow or be subnormal. */
INLINE v scaled(v a, v k) {
    pattern both = (pattern)(k + K(UNIT + 2 * BIAS)), half = both >> 1;
    return a * (v)(half << DIGITS) * (v)((both - half) << DIGITS);
}
/* `raised` has the bits of a 2^lift, with 0.75 moved to 1. */
#define RAISED(a) ((pattern)(a) + ((pattern)K(1.0) - (pattern)K(0.75)))
INLINE v doublings(v a, pattern raised, int lift) {
    v k = (v)(raised >> DIGITS | (pattern)K(UNIT)) - K(UNIT + BIAS + lift);
    k = pick((m)(a < INFINITE), pick((m)(a == 0), -INFINITE, k), a);
    return (v)((m)k | (m)(a < 0));
}
INLINE v fraction(pattern raised) { return (v)((raised & (SHIFTED(1) - 1)) + (pattern)K(0.75)) - 1; }
INLINE parts split(v a) {
    v lifted = pick((m)(a < 1), a * K(UNIT), (v)((pattern)a + SHIFTED(DIGITS))); /* so that none is subnormal */
    return (parts){doublings(a, RAISED(lifted), DIGITS), fraction(RAISED(lifted))};
}
INLINE parts split_1p(v a) {
    v k = doublings(1 + a, RAISED(1 + a), 0);
    return (parts){k, pick((m)(RAISED(1 + a) >> DIGITS == BIAS), a, fraction(RAISED(1 + a)))};
}
#endif

/* The polynomials below interpolate their series at Chebyshev's nodes. */
#define LINE(x, a, b) vfma(x, K(b), K(a))
#define CUBIC(x, a, b, c, d) vfma(x * x, LINE(x, c, d), LINE(x, a, b))

/* 2^k exp(r). ln 2 is split so that k times its first part is exact. */
INLINE v vexp(v a) {
    a = above(K(BY_PRECISION(-110, -750)), below(K(BY_PRECISION(110, 750)), a));
    v k = nearest(a), r = vfma(k, K(2.1219444005469058e-4), vfma(k, K(-0.693359375), a)), r2 = r * r;
#ifdef SINGLE
    v series = vfma(r2 * r2, K(0.00139261818), CUBIC(r, 0.5, 0.16666577, 0.0416665546, 0.00836317763));
#else
    v series = LINE(r, 2.7620085455018414e-07, 2.510038319586702e-08);
    series = vfma(r2 * r2, series,
        CUBIC(r, 0.001388888891720967, 0.00019841269863050506, 2.4801521302241082e-05, 2.7557268464831627e-06));
    series = vfma(r2 * r2, series,
        CUBIC(r, 0.5000000000000001, 0.16666666666666669, 0.041666666666624136, 0.008333333333330063));
#endif
    return scaled(1 + vfma(r2, series, r), k);
}

/* ln(2^k (1 + f)), by the series of 2 atanh(s). */
INLINE v logarithm(parts a) {
    v s = a.f / (2 + a.f), z = s * s;
#ifdef SINGLE
    v series = vfma(z, LINE(z, 0.399790177, 0.299556043), K(0.666667134));
#else
    v series = vfma(z * z, K(0.15113680893531195), LINE(z, 0.18184588603804439, 0.15284232657100633));
    series = vfma((z * z) * (z * z), series,
        CUBIC(z, 0.6666666666666693, 0.3999999999934565, 0.2857142883267973, 0.22222183180681265));
#endif
    return vfma(a.k, K(0.6931471805599453), vfma(-s, vfma(-z, series, a.f), a.f));
}
INLINE v vlog(v a) { return logarithm(split(a)); }
INLINE v vlog1p(v a) { return logarithm(split_1p(a)); }

/* A routine or a kernel is a program of a few sections, each of which reads x and writes y. `program.py`
   describes them. A frame is one use of a program, with the memory `w` that its sections share. */
enum { PREPARE, STAGE, RUN };
enum { STEADY = PREPARE + 1, START, TEST, RESULTS, UPDATE, SECTIONS };
typedef union { v way[WAYS]; real at[POINTS]; } row; /* one number for each point in hand */
typedef struct frame frame;
typedef void section(const frame *f, int number, const row *x, row *y);
typedef struct { int op, to, a, b, c; } step;
typedef struct {
    section *sections[SECTIONS];
    long kept, scratch; /* the rows of w: those that outlive a section, and those that do not */
    long runs;          /* of the bytecode */
    const step *code;
    const int *bounds;  /* of the sections in the code */
    const row *constants;
} program;
struct frame { program *program; row *w; const frame *callees; };
INLINE void enter(const frame *f, int number, const row *x, row *y) { f->program->sections[number](f, number, x, y); }
