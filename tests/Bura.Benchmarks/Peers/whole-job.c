/* Times one whole solve, u = sum_j weight_j (S + shift_j M)^-1 M 1, as an expert would do it on one thread.
 *
 *   whole-job amd|metis|hypre|hypre-aggressive LOW HIGH PATIENCE TERMS S [M]
 *
 * TERMS holds pairs of doubles (shift, weight). S and M hold one triangle as compressed rows: the size and the number of
 * entries, the row starts and the columns as 32-bit integers, then the values.
 *
 * The peers get the spectrum and the terms for nothing, and neither reading nor forming S + shift M is timed. CHOLMOD
 * reuses one factor's memory. hypre gets the loosest residuals that add up to 1e-8, and plain diagonal scaling for
 * well-conditioned shifts. It prints one JSON object. A peer that is sure to need more than PATIENCE seconds stops early,
 * and reports no sum.
 */
#include <HYPRE.h>
#include <HYPRE_IJ_mv.h>
#include <HYPRE_parcsr_ls.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <suitesparse/cholmod.h>
#include <time.h>

/* CHOLMOD's OpenMP regions ask for four threads and cost more than they save, so they run inline. */
void GOMP_parallel(void (*body)(void *), void *data, unsigned threads, unsigned flags) {
    (void)threads, (void)flags;
    body(data);
}

enum { MAX_TERMS = 128, MAX_ITERATIONS = 1000 };

static const double TOLERANCE = 1e-8;

/* Below this condition number, diagonal scaling beats setting up BoomerAMG. */
static const double WELL_CONDITIONED = 300;

/* No core does more operations in a second. */
static const double FASTEST_ARITHMETIC = 2e11;

/* A later factorisation is taken to need at least this share of the second one's time. */
static const double LEAST_SHARE = 0.7;

static struct { double shift, weight; } terms[MAX_TERMS];
static int count;
static double low, high, patience, seconds;
static cholmod_common common;

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return (double)t.tv_sec + 1e-9 * (double)t.tv_nsec;
}

static void require(int condition, const char *what) {
    if (!condition) fprintf(stderr, "whole-job: %s failed\n", what), exit(1);
}

static cholmod_sparse *load(const char *path) {
    FILE *file = fopen(path, "rb");
    int header[2];
    require(file && fread(header, sizeof(int), 2, file) == 2, path);
    size_t size = header[0], entries = header[1];
    cholmod_sparse *matrix = cholmod_allocate_sparse(size, size, entries, 1, 1, 1, CHOLMOD_REAL, &common);
    require(matrix && fread(matrix->p, sizeof(int), size + 1, file) == size + 1, path);
    require(fread(matrix->i, sizeof(int), entries, file) == entries, path);
    require(fread(matrix->x, sizeof(double), entries, file) == entries, path);
    fclose(file);
    return matrix;
}

static cholmod_sparse *shifted(cholmod_sparse *s, cholmod_sparse *m, int j) {
    return cholmod_add(s, m, (double[]){1, 0}, (double[]){terms[j].shift, 0}, 1, 1, &common);
}

static void add(double *sum, double weight, const double *x, size_t n) {
    for (size_t i = 0; i < n; i++) sum[i] += weight * x[i];
}

/* Each returns whether it finished. */
static int by_cholmod(cholmod_sparse *s, cholmod_sparse *m, cholmod_dense *f, double *u) {
    cholmod_factor *factor = NULL;
    cholmod_dense *x = NULL, *y = NULL, *e = NULL;
    for (int j = 0; j < count; j++) {
        cholmod_sparse *a = shifted(s, m, j);
        double start = now();
        if (!factor) {
            factor = cholmod_analyze(a, &common);
            if (now() - start + count * common.fl / FASTEST_ARITHMETIC > patience) return 0;
        }
        require(cholmod_factorize(a, factor, &common) && common.status == CHOLMOD_OK, "factorize");
        cholmod_solve2(CHOLMOD_A, factor, f, NULL, &x, NULL, &y, &e, &common);
        add(u, terms[j].weight, x->x, s->nrow);
        double step = now() - start, ahead = j == 1 ? LEAST_SHARE * step * (count - 2) : 0;
        seconds += step;
        cholmod_free_sparse(&a, &common);
        if (seconds + ahead > patience) return 0;
    }
    return 1;
}

static HYPRE_ParVector vector(HYPRE_IJVector *v, int n, int *rows, double *values) {
    void *object;
    HYPRE_IJVectorCreate(MPI_COMM_WORLD, 0, n - 1, v);
    HYPRE_IJVectorSetObjectType(*v, HYPRE_PARCSR);
    HYPRE_IJVectorInitialize(*v);
    HYPRE_IJVectorSetValues(*v, n, rows, values);
    HYPRE_IJVectorAssemble(*v);
    HYPRE_IJVectorGetObject(*v, &object);
    return object;
}

static HYPRE_ParCSRMatrix matrix(HYPRE_IJMatrix *ij, cholmod_sparse *a, int *rows) {
    int n = (int)a->nrow, *starts = a->p, *lengths = malloc(n * sizeof *lengths);
    void *object;
    for (int i = 0; i < n; i++) lengths[i] = starts[i + 1] - starts[i];
    HYPRE_IJMatrixCreate(MPI_COMM_WORLD, 0, n - 1, 0, n - 1, ij);
    HYPRE_IJMatrixSetObjectType(*ij, HYPRE_PARCSR);
    HYPRE_IJMatrixSetRowSizes(*ij, lengths);
    HYPRE_IJMatrixInitialize(*ij);
    HYPRE_IJMatrixSetValues(*ij, n, lengths, rows, a->i, a->x);
    HYPRE_IJMatrixAssemble(*ij);
    HYPRE_IJMatrixGetObject(*ij, &object);
    free(lengths);
    return object;
}

static void solve(HYPRE_ParCSRMatrix a, HYPRE_ParVector b, HYPRE_ParVector x, int j, double gain, int aggressive) {
    HYPRE_Solver cg, amg;
    double start = now(), least = low + terms[j].shift;
    HYPRE_ParCSRPCGCreate(MPI_COMM_WORLD, &cg);
    HYPRE_ParCSRPCGSetTwoNorm(cg, 1);
    HYPRE_ParCSRPCGSetMaxIter(cg, MAX_ITERATIONS);
    HYPRE_ParCSRPCGSetTol(cg, fmin(0.1, TOLERANCE * gain / count * least / terms[j].weight));
    HYPRE_BoomerAMGCreate(&amg);
    HYPRE_BoomerAMGSetMaxIter(amg, 1);
    HYPRE_BoomerAMGSetTol(amg, 0);
    HYPRE_BoomerAMGSetAggNumLevels(amg, aggressive);
    if (high + terms[j].shift < WELL_CONDITIONED * least)
        HYPRE_ParCSRPCGSetPrecond(cg, HYPRE_ParCSRDiagScale, HYPRE_ParCSRDiagScaleSetup, NULL);
    else
        HYPRE_ParCSRPCGSetPrecond(cg, HYPRE_BoomerAMGSolve, HYPRE_BoomerAMGSetup, amg);
    require(!HYPRE_ParCSRPCGSetup(cg, a, b, x) && !HYPRE_ParCSRPCGSolve(cg, a, b, x), "conjugate gradients");
    seconds += now() - start;
    HYPRE_BoomerAMGDestroy(amg);
    HYPRE_ParCSRPCGDestroy(cg);
}

static int by_hypre(cholmod_sparse *s, cholmod_sparse *m, cholmod_dense *f, double *u, int aggressive) {
    int n = (int)s->nrow, *rows = malloc(n * sizeof *rows), j;
    double *x = malloc(n * sizeof *x), gain = 0;
    MPI_Init(NULL, NULL);
    HYPRE_Init();
    cholmod_sparse *whole_s = cholmod_copy(s, 0, 1, &common), *whole_m = cholmod_copy(m, 0, 1, &common);
    cholmod_free_sparse(&s, &common);
    cholmod_free_sparse(&m, &common);
    for (int i = 0; i < n; i++) rows[i] = i;
    for (j = 0; j < count; j++) gain += terms[j].weight / (low + terms[j].shift);
    for (j = 0; j < count && seconds <= patience; j++) {
        HYPRE_IJMatrix ij;
        HYPRE_IJVector load_vector, solution_vector;
        cholmod_sparse *a = shifted(whole_s, whole_m, j);
        HYPRE_ParCSRMatrix theirs = matrix(&ij, a, rows);
        cholmod_free_sparse(&a, &common);
        memset(x, 0, n * sizeof *x);
        solve(theirs, vector(&load_vector, n, rows, f->x), vector(&solution_vector, n, rows, x), j, gain, aggressive);
        HYPRE_IJVectorGetValues(solution_vector, n, rows, x);
        add(u, terms[j].weight, x, n);
        HYPRE_IJMatrixDestroy(ij);
        HYPRE_IJVectorDestroy(load_vector);
        HYPRE_IJVectorDestroy(solution_vector);
    }
    HYPRE_Finalize();
    MPI_Finalize();
    return j == count;
}

static double peak_bytes(void) {
    char line[256];
    double kilobytes = 0;
    FILE *status = fopen("/proc/self/status", "r");
    while (status && fgets(line, sizeof line, status)) sscanf(line, "VmHWM: %lf", &kilobytes);
    return 1024 * kilobytes;
}

int main(int argc, char **argv) {
    require(argc == 7 || argc == 8, "reading the arguments");
    const char *mode = argv[1];
    low = atof(argv[2]), high = atof(argv[3]), patience = atof(argv[4]);
    FILE *file = fopen(argv[5], "rb");
    require(file && (count = (int)fread(terms, sizeof *terms, MAX_TERMS, file)) > 0, argv[5]);
    cholmod_start(&common);
    common.supernodal = CHOLMOD_SUPERNODAL;
    common.nmethods = 1;
    common.method[0].ordering = strcmp(mode, "metis") ? CHOLMOD_AMD : CHOLMOD_METIS;

    cholmod_sparse *s = load(argv[6]);
    size_t n = s->nrow;
    cholmod_sparse *m = argc == 8 ? load(argv[7]) : cholmod_speye(n, n, CHOLMOD_REAL, &common);
    m->stype = s->stype;
    cholmod_dense *ones = cholmod_ones(n, 1, CHOLMOD_REAL, &common), *f = cholmod_zeros(n, 1, CHOLMOD_REAL, &common);
    cholmod_sdmult(m, 0, (double[]){1, 0}, (double[]){0, 0}, ones, f, &common);

    double *u = calloc(n, sizeof *u), sum = 0;
    int is_hypre = !strncmp(mode, "hypre", strlen("hypre"));
    int finished = is_hypre ? by_hypre(s, m, f, u, !strcmp(mode, "hypre-aggressive")) : by_cholmod(s, m, f, u);
    for (size_t i = 0; i < n; i++) sum += u[i];
    printf("{\"seconds\": %g, \"peakBytes\": %g", seconds, peak_bytes());
    if (finished) printf(", \"sum\": %.17g", sum);
    puts("}");
}
