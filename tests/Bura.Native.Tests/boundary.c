/* The library as C meets it. Given a number, it also requires that width of vectors. */
#define _GNU_SOURCE
#include <bura.h>
#include <fenv.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A ring on which each point is tied to the ground: its cosines are eigenvectors, and it is not tridiagonal. */
enum { SIZE = 200, ENTRIES = 3 * SIZE };

static const double GROUND = 0.01, TOLERANCE = 1e-9, TIME = 2;

static int32_t row_starts[SIZE + 1], columns[ENTRIES];
static double values[ENTRIES], f[2 * SIZE], u[2 * SIZE], eigenvalue;
static const bura_matrix ring = {SIZE, ENTRIES, row_starts, columns, values, 0};
static int failures;

#define EXPECT(claim) expect(claim, #claim, __LINE__)
#define OK(call) EXPECT((call) == BURA_OK)
#define REFUSED(call, cause) EXPECT((call) == BURA_INVALID_INPUT && strstr(bura_last_error(), cause))

static void expect(int is_true, const char *claim, int line)
{
    if (!is_true) {
        printf("line %d: %s\n    last error: %s\n", line, claim, bura_last_error());
        failures++;
    }
}

static void make_ring(void)
{
    double angle = 2 * M_PI / SIZE;
    eigenvalue = GROUND + 2 - 2 * cos(angle);
    for (int entry = 0; entry < ENTRIES; entry++) {
        int row = entry / 3, offset = entry % 3 - 1;
        row_starts[row + 1] = entry + 1;
        columns[entry] = (row + offset + SIZE) % SIZE;
        values[entry] = offset ? -1 : 2 + GROUND;
        f[row] = cos(angle * row);
        f[SIZE + row] = sin(angle * row);
    }
}

static int is_multiple(int vectors, double gain, bura_report report)
{
    double distance = 0, length = 0;
    for (int i = 0; i < vectors * SIZE; i++) {
        distance = hypot(distance, u[i] - gain * f[i]);
        length = hypot(length, gain * f[i]);
    }
    memset(u, 0, sizeof u);
    return distance <= report.error_bound * length && report.error_bound <= TOLERANCE;
}

static void every_method_is_within_its_bound(void)
{
    for (int32_t method = BURA_METHOD_DIRECT; method <= BURA_METHOD_MULTIGRID; method++) {
        bura_options options = {.method = method, .threads = 2};
        bura_operator *a = NULL;
        bura_solver *solver = NULL, *sum = NULL;
        bura_evolution *evolution = NULL;
        bura_operator_info info = {0};
        bura_report report = {0};
        OK(bura_operator_create(&ring, NULL, &options, &a));
        OK(bura_operator_describe(a, &info));
        EXPECT(info.size == SIZE && info.method == method && info.spectrum_low <= GROUND && info.spectrum_high >= 4);

        OK(bura_solver_create(a, 0.3, 2, TOLERANCE, &solver));
        OK(bura_solver_create_sum(a, 0.3, 2, 0.8, TOLERANCE, &sum));
        OK(bura_evolution_create(a, 0.3, 0, TOLERANCE, 1, 1, &TIME, &evolution));
        OK(bura_operator_free(a));

        double power = pow(eigenvalue, 0.3);
        OK(bura_solve_many(solver, SIZE, 2, f, u, &report));
        EXPECT(is_multiple(2, 1 / (power + 2), report));
        OK(bura_solve_loads(sum, SIZE, 1, f, u, &report));
        EXPECT(is_multiple(1, 1 / (power + 2 * pow(eigenvalue, 0.8)), report));
        OK(bura_evolve_load(evolution, SIZE, 1, NULL, f, u, &report));
        EXPECT(is_multiple(1, (1 - exp(-TIME * power)) / power, report));

        OK(bura_solver_free(solver));
        OK(bura_solver_free(sum));
        OK(bura_evolution_free(evolution));
    }
}

static void bad_matrices_are_refused(void)
{
    bura_operator *a = (bura_operator *)&failures;
    REFUSED(bura_operator_create(NULL, NULL, NULL, &a), "'stiffness' is null");
    EXPECT(a == NULL);
    REFUSED(bura_operator_create(&ring, NULL, NULL, NULL), "'result' is null");
    REFUSED(bura_operator_create(&ring, NULL, &(bura_options){.method = 99}, &a), "method");
    REFUSED(bura_operator_create(&ring, NULL, &(bura_options){.reserved[3] = 1}, &a), "reserved");

    const struct {
        bura_matrix matrix;
        const char *cause;
    } cases[] = {
        {{-1, ENTRIES, row_starts, columns, values, 0}, "not -1"},
        {{INT32_MAX, ENTRIES, row_starts, columns, values, 0}, "not 2147483647"},
        {{SIZE, -1, row_starts, columns, values, 0}, "-1 values"},
        {{SIZE, ENTRIES - 1, row_starts, columns, values, 0}, "number of entries"},
        {{SIZE, ENTRIES, NULL, columns, values, 0}, "'row_starts' is null"},
        {{SIZE, ENTRIES, row_starts, NULL, values, 0}, "'columns' is null"},
        {{SIZE, ENTRIES, row_starts, columns, NULL, 0}, "'values' is null"},
        {{SIZE, ENTRIES, row_starts, columns, values, 1}, "has both"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        REFUSED(bura_operator_create(&ring, &cases[i].matrix, NULL, &a), cases[i].cause);
    }
}

static void bad_arguments_are_refused(bura_operator *a, bura_solver *solver)
{
    bura_evolution *evolution = NULL;
    REFUSED(bura_vector_bits(NULL), "null");
    REFUSED(bura_operator_describe(a, NULL), "null");
    REFUSED(bura_operator_norm(a, SIZE - 1, f, u), "199");
    REFUSED(bura_solver_describe(solver, NULL), "null");
    REFUSED(bura_solver_warnings(solver, NULL), "null");
    REFUSED(bura_solve(NULL, SIZE, f, u, NULL), "solver is null");
    REFUSED(bura_solve((bura_solver *)a, SIZE, f, u, NULL), "another kind");
    REFUSED(bura_solver_free((bura_solver *)a), "another kind");
    REFUSED(bura_solve(solver, 2 * SIZE, f, u, NULL), "400");
    REFUSED(bura_solve(solver, SIZE, NULL, u, NULL), "'f' is null");
    REFUSED(bura_solve(solver, SIZE, f, NULL, NULL), "'u' is null");
    REFUSED(bura_solve(solver, SIZE, u, u + 1, NULL), "overlap");
    REFUSED(bura_solve_many(solver, SIZE, -1, f, u, NULL), "-200");
    REFUSED(bura_solve_many(solver, SIZE, INT32_MAX, f, u, NULL), "at a time");
    REFUSED(bura_evolution_create(a, 0.5, 0, TOLERANCE, 1, 1, NULL, &evolution), "'times' is null");

    OK(bura_evolution_create(a, 0.5, 0, TOLERANCE, 1, 1, &TIME, &evolution));
    REFUSED(bura_evolve(evolution, SIZE, 2, f, NULL, u, NULL), "time_count");
    REFUSED(bura_evolve(evolution, SIZE, 1, f, NULL, NULL, NULL), "'states' is null");
    OK(bura_evolution_free(evolution));
    REFUSED(bura_evolve(evolution, SIZE, 1, f, NULL, u, NULL), "freed");
    REFUSED(bura_evolution_free(evolution), "freed");
    OK(bura_evolution_free(NULL));
}

static void the_callers_rounding_and_traps_change_nothing(bura_solver *solver)
{
    OK(bura_solve(solver, SIZE, f, u, NULL));
    fesetround(FE_UPWARD);
    feenableexcept(FE_ALL_EXCEPT & ~FE_INEXACT);
    OK(bura_solve(solver, SIZE, f, u + SIZE, NULL));
    EXPECT(fegetround() == FE_UPWARD);
    fesetenv(FE_DFL_ENV);
    for (int i = 0; i < SIZE; i++) {
        EXPECT(u[i] == u[SIZE + i]);
    }
}

static int32_t stop(void *context)
{
    (void)context;
    return 1;
}

static int32_t free_and_go_on(void *solver)
{
    REFUSED(bura_solve(solver, SIZE, f, u, NULL), "whether to stop");
    OK(bura_solver_free(solver));
    return 0;
}

static void a_callback_may_stop_a_solve_or_free_its_solver(bura_solver *solver)
{
    bura_report report = {0};
    OK(bura_set_interrupt(stop, NULL, 0));
    EXPECT(bura_solve(solver, SIZE, f, u, NULL) == BURA_INTERRUPTED);
    OK(bura_set_interrupt(free_and_go_on, solver, 0));
    OK(bura_solve(solver, SIZE, f, u, &report));
    EXPECT(is_multiple(1, 1 / sqrt(eigenvalue), report));
    OK(bura_set_interrupt(NULL, NULL, 0));
    REFUSED(bura_solve(solver, SIZE, f, u, NULL), "freed");
}

int main(int count, char **arguments)
{
    int32_t bits = 0;
    signal(SIGPIPE, SIG_DFL);
    if (bura_vector_bits(&bits) != BURA_OK) {
        puts(bura_last_error());
        return BURA_UNAVAILABLE;
    }
    EXPECT(signal(SIGPIPE, SIG_DFL) == SIG_DFL);
    EXPECT(count < 2 || bits == strtol(arguments[1], NULL, 10));

    make_ring();
    every_method_is_within_its_bound();
    bad_matrices_are_refused();

    bura_operator *a = NULL;
    bura_solver *solver = NULL;
    OK(bura_operator_create(&ring, NULL, NULL, &a));
    OK(bura_solver_create(a, 0.5, 0, TOLERANCE, &solver));
    bad_arguments_are_refused(a, solver);
    the_callers_rounding_and_traps_change_nothing(solver);
    a_callback_may_stop_a_solve_or_free_its_solver(solver);
    OK(bura_operator_free(a));

    printf("%d-bit vectors, %d failures\n", (int)bits, failures);
    return failures != 0;
}
