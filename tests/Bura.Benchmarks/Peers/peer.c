/* Times a native peer on sum_j weight_j (S + shift_j M)^-1 M 1, on one thread.
 *
 *   peer amd|metis|lapack ROUNDS TERMS SUM S.mtx [M.mtx]
 *
 * TERMS holds pairs of doubles (shift, weight), and SUM receives the result. With no rounds it only analyses.
 * It prints one JSON object. "factor" and "apply" are the best of the rounds after the first, on memory already touched.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <suitesparse/cholmod.h>
#include <time.h>

void dpttrf_(int *n, double *d, double *e, int *info);
void dpttrs_(int *n, int *columns, double *d, double *e, double *b, int *stride, int *info);

/* CHOLMOD's OpenMP regions ask for four threads and cost more than they save, so they run inline. */
void GOMP_parallel(void (*body)(void *), void *data, unsigned threads, unsigned flags) { body(data); }

enum { MAX_TERMS = 128 };
static struct { double shift, weight; } terms[MAX_TERMS];
static int count, rounds;
static double analyse, first, factor = 1e300, apply = 1e300, entries, operations;
static cholmod_common common;

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return t.tv_sec + 1e-9 * t.tv_nsec;
}

static void require(int condition, const char *what) {
    if (!condition) fprintf(stderr, "peer: %s failed\n", what), exit(1);
}

static void record(int round, double factoring, double applying) {
    if (round == 0) first = factoring;
    if (round > 0 || rounds == 1) factor = fmin(factor, factoring);
    apply = fmin(apply, applying);
}

static cholmod_sparse *load(const char *path) {
    FILE *file = fopen(path, "r");
    cholmod_sparse *matrix = file ? cholmod_read_sparse(file, &common) : NULL;
    require(matrix && matrix->stype, path);
    fclose(file);
    return matrix;
}

static void add(double *sum, double weight, const double *x, int n) {
    for (int i = 0; i < n; i++) sum[i] += weight * x[i];
}

static void run_cholmod(cholmod_sparse *s, cholmod_sparse *m, cholmod_dense *load, double *sum) {
    cholmod_sparse *shifted[MAX_TERMS];
    cholmod_factor *factors[MAX_TERMS];
    for (int j = 0; j < count; j++) shifted[j] = cholmod_add(s, m, (double[]){1, 0}, (double[]){terms[j].shift, 0}, 1, 1, &common);

    double start = now();
    factors[0] = cholmod_analyze(shifted[0], &common);
    analyse = now() - start, entries = common.lnz, operations = common.fl;
    for (int j = 1; j < count; j++) factors[j] = cholmod_copy_factor(factors[0], &common);

    cholmod_dense *x = NULL, *y = NULL, *e = NULL;
    for (int round = 0; round < rounds; round++) {
        start = now();
        for (int j = 0; j < count; j++) require(cholmod_factorize(shifted[j], factors[j], &common) && common.status == CHOLMOD_OK, "factorize");
        double factoring = now() - start, applying = 0;
        memset(sum, 0, s->nrow * sizeof *sum);
        for (int j = 0; j < count; j++) {
            start = now();
            cholmod_solve2(CHOLMOD_A, factors[j], load, NULL, &x, NULL, &y, &e, &common);
            applying += now() - start;
            add(sum, terms[j].weight, x->x, s->nrow);
        }
        record(round, factoring, applying);
    }
}

/* Only LAPACK's own calls are timed, not the copies that they overwrite. */
static void run_lapack(cholmod_sparse *s, double *sum) {
    int n = s->nrow, one = 1, info, *starts = s->p, *rows = s->i;
    double *values = s->x, *d = malloc(sizeof *d * n * count), *e = calloc((size_t)n * count, sizeof *e), *x = malloc(sizeof *x * n);
    for (int round = 0; round < rounds; round++) {
        double factoring = 0, applying = 0;
        memset(sum, 0, n * sizeof *sum);
        for (int j = 0; j < count; j++) {
            for (int column = 0; column < n; column++)
                for (int p = starts[column]; p < starts[column + 1]; p++)
                    if (rows[p] == column) d[j * n + column] = values[p] + terms[j].shift;
                    else e[j * n + (rows[p] < column ? rows[p] : column)] = values[p];
            double start = now();
            dpttrf_(&n, d + j * n, e + j * n, &info);
            factoring += now() - start;
            require(info == 0, "dpttrf");
        }
        for (int j = 0; j < count; j++) {
            for (int i = 0; i < n; i++) x[i] = 1;
            double start = now();
            dpttrs_(&n, &one, d + j * n, e + j * n, x, &n, &info);
            applying += now() - start;
            add(sum, terms[j].weight, x, n);
        }
        record(round, factoring, applying);
    }
}

static double peak_bytes(void) {
    char line[256];
    double kilobytes = 0;
    FILE *status = fopen("/proc/self/status", "r");
    while (status && fgets(line, sizeof line, status)) sscanf(line, "VmHWM: %lf", &kilobytes);
    return 1024 * kilobytes;
}

int main(int argc, char **argv) {
    require(argc >= 6, "reading the arguments");
    rounds = atoi(argv[2]);
    FILE *file = fopen(argv[3], "rb");
    require(file && (count = fread(terms, sizeof *terms, MAX_TERMS, file)) > 0, argv[3]);
    cholmod_start(&common);
    common.supernodal = CHOLMOD_SUPERNODAL;
    common.nmethods = 1;
    common.method[0].ordering = strcmp(argv[1], "metis") ? CHOLMOD_AMD : CHOLMOD_METIS;

    cholmod_sparse *s = load(argv[5]), *m = argc > 6 ? load(argv[6]) : cholmod_speye(s->nrow, s->nrow, CHOLMOD_REAL, &common);
    if (argc == 6) m->stype = s->stype;
    cholmod_dense *ones = cholmod_ones(s->nrow, 1, CHOLMOD_REAL, &common), *load = cholmod_zeros(s->nrow, 1, CHOLMOD_REAL, &common);
    cholmod_sdmult(m, 0, (double[]){1, 0}, (double[]){0, 0}, ones, load, &common);
    if (strcmp(argv[1], "lapack")) run_cholmod(s, m, load, ones->x);
    else run_lapack(s, ones->x);

    file = fopen(argv[4], "wb");
    require(file && fwrite(ones->x, sizeof(double), s->nrow, file) == s->nrow && fclose(file) == 0, argv[4]);
    printf("{\"analyse\": %g, \"firstFactor\": %g, \"factor\": %g, \"apply\": %g, \"entries\": %g, \"operations\": %g, \"peakBytes\": %g}\n",
           analyse, first, factor, apply, entries, operations, peak_bytes());
}
