/*
 * Bura: equations with fractional powers of A = inv(M) S, for sparse symmetric positive definite S and M, with a true
 * error bound. C99; link with -lbura. MIT licence.
 *
 * - Every call returns a status. After any but BURA_OK, bura_last_error() has the cause and the cure.
 * - The library copies what it needs: no array has to outlive the call that it is given to.
 * - Threads may share any handle. Calls on one solver or evolution run one at a time.
 * - Handles may be freed in any order. One that is null, freed or of another kind is an error, not a crash.
 * - Indices count from 0. Errors are in the M-norm, against the exact solution for the given matrices.
 */
#ifndef BURA_H
#define BURA_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef int32_t bura_status;
enum {
    BURA_OK = 0,
    BURA_INVALID_INPUT = 1, /* A matrix, vector, setting, pointer or handle cannot be used. */
    BURA_NOT_CONVERGED = 2, /* An iteration stopped short. */
    BURA_OUT_OF_MEMORY = 3, /* The memory limit is too low, or the system refused. */
    BURA_INTERRUPTED = 4,   /* See bura_set_interrupt. */
    BURA_UNAVAILABLE = 5,   /* The library cannot run here: a file is missing, say, or the process has forked. */
    BURA_INTERNAL_ERROR = 6 /* A fault of the library's. */
};

enum {
    BURA_METHOD_AUTOMATIC = 0,
    BURA_METHOD_DIRECT = 1,
    BURA_METHOD_CG = 2,
    BURA_METHOD_MULTIGRID = 3
};

enum {
    BURA_NULL_SPACE_NONE = 0,
    BURA_NULL_SPACE_CONSTANT = 1 /* Pure Neumann conditions, or a graph Laplacian. */
};

typedef struct bura_operator bura_operator;
typedef struct bura_solver bura_solver;
typedef struct bura_evolution bura_evolution;

/* Compressed rows or, equally, columns. A row may be in any order, and repeated entries are summed. */
typedef struct bura_matrix {
    int32_t size;              /* The number of rows. */
    int32_t entry_count;       /* The length of columns and of values. */
    const int32_t *row_starts; /* size + 1 offsets, from 0 to entry_count. */
    const int32_t *columns;
    const double *values;
    int32_t one_triangle; /* 0 if both triangles are stored; 1 if each pair is stored once. */
} bura_matrix;

/* Zero is the default of every field, so start from `bura_options options = {0};`. */
typedef struct bura_options {
    int32_t method;          /* A BURA_METHOD. */
    int32_t threads;         /* The most threads; by default one for each processor. Results do not depend on it. */
    int32_t expected_solves; /* Right-hand sides for each solver, 10 by default. It guides the automatic method. */
    int32_t max_iterations;  /* 100,000 by default. */
    int32_t require_proof;   /* 1 insists on proved spectral bounds, where the method would estimate them. */
    int32_t null_space;      /* A BURA_NULL_SPACE. */
    const double *null_vector; /* Or a positive vector, with a value for each row, that spans the null space. */
    int64_t memory_limit;      /* Bytes for one solver; by default three quarters of the machine's memory. */
    double spectrum_low;       /* Known bounds on the eigenvalues of A. They are checked. By default they are found. */
    double spectrum_high;
    int64_t reserved[4]; /* For later releases. Must be zero. */
} bura_options;

typedef struct bura_operator_info {
    int32_t size;
    int32_t method;    /* The BURA_METHOD in use. */
    int32_t is_proved; /* 0 if the spectral bounds, on which every error bound rests, are estimates. */
    double spectrum_low;
    double spectrum_high;
} bura_operator_info;

typedef struct bura_solver_info {
    int32_t size;
    int32_t degree;     /* Of the rational approximation; 0 for a whole exponent. */
    double error_bound; /* Relative, for every solve so far: the tolerance, unless a warning says that it was missed. */
} bura_solver_info;

/* Bounds on the error of one result. */
typedef struct bura_report {
    double error_bound; /* Relative to the exact result. */
    double absolute_error_bound;
} bura_report;

/* ---- The library ---- */

/* The message of this thread's last failed call, in UTF-8; never null. It is valid until the thread's next failure. */
const char *bura_last_error(void);

/* The width of the vectors in use: 128, 256 or 512. */
bura_status bura_vector_bits(int32_t *bits);

/*
 * From now on, this thread's calls ask should_stop(context) between pieces of work, at most every `seconds`, and end
 * with BURA_INTERRUPTED if it is not zero. Handles stay usable. A null should_stop ends the asking. It runs on this
 * thread, must return normally, and may call nothing of this library but the functions that free.
 */
bura_status bura_set_interrupt(int32_t (*should_stop)(void *context), void *context, double seconds);

/* ---- The operator A ---- */

/* Checks and orders the matrices, and bounds their spectrum. mass may be null for the identity, as may options. */
bura_status bura_operator_create(const bura_matrix *stiffness, const bura_matrix *mass, const bura_options *options,
                                 bura_operator **result);

bura_status bura_operator_describe(bura_operator *a, bura_operator_info *info);

/* The M-norm of x. */
bura_status bura_operator_norm(bura_operator *a, int32_t size, const double *x, double *norm);

/* What was made from the operator stays usable. Each of the three functions that free takes null too. */
bura_status bura_operator_free(bura_operator *a);

/* ---- (A^alpha + reaction) u = f ---- */

/* alpha is from -64 to 64, or 0 to 2 with a reaction. The tolerance is relative, from 1e-12 to below 1. */
bura_status bura_solver_create(bura_operator *a, double alpha, double reaction, double tolerance, bura_solver **result);

/* For (A^alpha + weight A^exponent) u = f. The weight is positive, and the exponent at most 1 from alpha. */
bura_status bura_solver_create_sum(bura_operator *a, double alpha, double weight, double exponent, double tolerance,
                                   bura_solver **result);

/* f and u have size values each, and must not overlap. report may be null. */
bura_status bura_solve(bura_solver *solver, int32_t size, const double *f, double *u, bura_report *report);

/* f and u hold count whole vectors, one after another. The one report holds for each. */
bura_status bura_solve_many(bura_solver *solver, int32_t size, int32_t count, const double *f, double *u,
                            bura_report *report);

/* The same for load vectors M f. */
bura_status bura_solve_loads(bura_solver *solver, int32_t size, int32_t count, const double *loads, double *u,
                             bura_report *report);

bura_status bura_solver_describe(bura_solver *solver, bura_solver_info *info);

/* One warning on each line, or "". The text is valid until this thread next asks for warnings. */
bura_status bura_solver_warnings(bura_solver *solver, const char **text);

/* Waits for a solve that is running. */
bura_status bura_solver_free(bura_solver *solver);

/* ---- D^time_order u + (A^alpha + reaction) u = f at given times, for a steady f, without steps ---- */

/* alpha is from 0 to 2. time_order is 1 for du/dt; between 0 and 1 the derivative is Caputo's. */
bura_status bura_evolution_create(bura_operator *a, double alpha, double reaction, double tolerance, double time_order,
                                  int32_t time_count, const double *times, bura_evolution **result);

/*
 * initial and f have size values each, or are null for zero. states receives one whole vector for each time, and
 * reports, unless it is null, one report for each.
 */
bura_status bura_evolve(bura_evolution *evolution, int32_t size, int32_t time_count, const double *initial,
                        const double *f, double *states, bura_report *reports);

/* The same for a load vector M f. */
bura_status bura_evolve_load(bura_evolution *evolution, int32_t size, int32_t time_count, const double *initial,
                             const double *load, double *states, bura_report *reports);

/* As bura_solver_warnings. */
bura_status bura_evolution_warnings(bura_evolution *evolution, const char **text);

bura_status bura_evolution_free(bura_evolution *evolution);

#ifdef __cplusplus
}
#endif

#endif
