/* Shared by all generated code. A `v` holds one number for each of LANES points, an `m` one truth. */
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
enum { LANES = BYTES / sizeof(real) };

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

INLINE v pick(m c, v a, v b) { return (v)((c & (m)a) | (~c & (m)b)); }
INLINE v number_of(m c) { return (v)(c & (m)K(1.0)); }
INLINE v vfabs(v a) { return (v)((m)a & ~(m)K(-0.0)); }
INLINE v vsign(v a) { return pick((m)(a < 0), K(-1.0), pick((m)(a > 0), K(1.0), a)); }
INLINE v vcopysign(v a, v b) { return (v)((m)vfabs(a) | ((m)b ^ (m)vfabs(b))); }

/* `bits` has a bit for each true lane, and `gathered` moves such lanes to the front. */
#if BYTES == 64
TWO(vfmin, PACKED("vrange") "$4,")
TWO(vfmax, PACKED("vrange") "$5,")
INLINE unsigned bits(m c) {
    unsigned short k;
    __asm__(BY_PRECISION("vpmovd2m", "vpmovq2m") " %1, %0" : "=k"(k) : "v"(c));
    return k;
}
INLINE v gathered(unsigned short lanes, v a) {
    __asm__(PACKED("vcompress") "%0, %0%{%1%}" : "+v"(a) : "Yk"(lanes));
    return a;
}

TWO(below, PACKED("vmin")) /* this and the next keep a NaN in their second argument */
TWO(above, PACKED("vmax"))
TWO(scaled, PACKED("vscalef")) /* a 2^b */
ONE(rounded, PACKED("vrndscale") "$0,")
ONE(exponent, PACKED("vgetexp"))
ONE(mantissa, PACKED("vgetmant") "$15,") /* from 0.75 to 1.5, and NaN for a negative number */
INLINE v doublings(v a) { return exponent(a) - exponent(mantissa(a)); } /* a is 2^this times its mantissa */
#else
INLINE v vfmin(v a, v b) { return pick((m)(a < b) | (m)(b != b), a, b); }
INLINE v vfmax(v a, v b) { return pick((m)(a > b) | (m)(b != b), a, b); }
INLINE unsigned bits(m c) { unsigned k = 0; EACH k |= c[l] & 1 << l; return k; }
INLINE v gathered(unsigned lanes, v a) { int k = 0; EACH if (lanes >> l & 1) a[k++] = a[l]; return a; }

/* The same from the bits of a number. Adding UNIT leaves an integer in the lowest of them. */
typedef natural pattern __attribute__((vector_size(BYTES)));
#define DIGITS BY_PRECISION(23, 52)
#define UNIT BY_PRECISION(0x1p23, 0x1p52)
#define BIAS BY_PRECISION(127, 1023)
INLINE v below(v a, v b) { return pick((m)(a < b), a, b); }
INLINE v above(v a, v b) { return pick((m)(a > b), a, b); }
INLINE v rounded(v a) { return (a + K(1.5 * UNIT)) - K(1.5 * UNIT); }
INLINE v two_to(v k) { return (v)((pattern)(k + K(UNIT + BIAS)) << DIGITS); }
/* In two steps, so that a result may overflow or be subnormal. */
INLINE v scaled(v a, v k) { v half = rounded(k * K(0.5)); return a * two_to(half) * two_to(k - half); }
INLINE m is_tiny(v a) { return (m)(a < K(BY_PRECISION(0x1p-126, 0x1p-1022))); }
INLINE pattern from_three_quarters(v a) {
    return (pattern)pick(is_tiny(a), a * K(UNIT), a) + ((pattern)K(1.0) - (pattern)K(0.75));
}
INLINE v mantissa(v a) {
    return (v)((from_three_quarters(a) & (((natural)1 << DIGITS) - 1)) + (pattern)K(0.75));
}
INLINE v doublings(v a) {
    v k = (v)(from_three_quarters(a) >> DIGITS | (pattern)K(UNIT)) - K(UNIT + BIAS);
    k = pick((m)(a < K(__builtin_inf())), k - pick(is_tiny(a), K(DIGITS), K(0)), a);
    return pick((m)(a <= 0), pick((m)(a < 0), K(__builtin_nan("")), K(-__builtin_inf())), k);
}
#endif

/* The commonest functions are written out, because a call of a library evicts every vector register. */
/* Four terms of a series in x, given the denominators of their coefficients. */
#define TERMS(x, a, b, c, d) vfma(x * x, vfma(x, K(1. / d), K(1. / c)), vfma(x, K(1. / b), K(1. / a)))

/* 2^k exp(r), by Taylor's series. ln 2 is split so that k times its first part is exact. */
INLINE v vexp(v a) {
    a = above(K(BY_PRECISION(-110, -750)), below(K(BY_PRECISION(110, 750)), a));
    v k = rounded(a * K(1.4426950408889634));
    v r = vfma(k, K(2.1219444005469058e-4), vfma(k, K(-0.693359375), a)), r2 = r * r, r4 = r2 * r2;
    v rest = BY_PRECISION(
        vfma(r, K(1. / 5040), K(1. / 720)),
        vfma(r4, TERMS(r, 3628800, 39916800, 479001600, 6227020800), TERMS(r, 720, 5040, 40320, 362880)));
    return scaled(1 + vfma(r2, vfma(r4, rest, TERMS(r, 2, 6, 24, 120)), r), k);
}

/* ln(2^k (1 + f)), by the series of 2 atanh(s). */
INLINE v logarithm(v k, v f) {
    v s = f / (2 + f), z = s * s, z4 = (z * z) * (z * z), series = TERMS(z, 1.5, 2.5, 3.5, 4.5);
#ifndef SINGLE
    series = vfma(z4, vfma(z4, vfma(z, K(1 / 10.5), K(1 / 9.5)), TERMS(z, 5.5, 6.5, 7.5, 8.5)), series);
#endif
    return vfma(k, K(0.6931471805599453), vfma(-s, vfma(-z, series, f), f));
}
INLINE v vlog(v a) { return logarithm(doublings(a), mantissa(a) - 1); }
INLINE v vlog1p(v a) {
    v k = doublings(1 + a);
    return logarithm(k, pick((m)(k == 0), a, mantissa(1 + a) - 1));
}

/* A routine or a kernel is a program of a few sections, each of which reads x and writes y. `program.py`
   describes them. A frame is one use of a program, with the memory `w` that its sections share. */
enum { PREPARE, STAGE, RUN };
enum { STEADY, START, TEST, RESULTS, UPDATE, SECTIONS };
typedef struct frame frame;
typedef void section(const frame *f, int number, const v *x, v *y);
typedef struct { int op, to, a, b, c; } step;
typedef struct {
    section *sections[SECTIONS];
    long kept, scratch; /* the vectors of w: those that outlive a section, and those that do not */
    long runs;          /* of the bytecode */
    const step *code;
    const int *bounds;  /* of the sections in the code */
    const v *constants;
} program;
struct frame { program *program; v *w; const frame *callees; };
INLINE void enter(const frame *f, int number, const v *x, v *y) { f->program->sections[number](f, number, x, y); }
