/* What any function that solves has to warn of can be read from its handle. */
#include <bura.h>
#include <stdio.h>
#include <string.h>

enum { SIZE = 3 };

typedef bura_status solve_function(bura_solver *, int32_t, int32_t, const double *, double *, bura_report *);
typedef bura_status evolve_function(bura_evolution *, int32_t, int32_t, const double *, const double *, double *,
                                    bura_report *);

static const int32_t ROW_STARTS[] = {0, 3, 6, 9}, COLUMNS[] = {0, 1, 2, 0, 1, 2, 0, 1, 2};
static const double RING[] = {2, -1, -1, -1, 2, -1, -1, -1, 2}, FULL[] = {9, 2, 3, 2, 4, 3, 3, 3, 5};
static const double STIFF[] = {3e11, 0, 0, 0, 3e11, 0, 0, 0, 3e11};

/* A problem, and words of the warning that it must give. Null stands for no warning at all. */
typedef struct example {
    const double *values, *mass;
    bura_options options;
    double scale; /* Of the right-hand side. */
    const char *of_solver, *of_evolution;
} example;

static const example EXAMPLES[] = {
    {FULL, NULL, {.method = BURA_METHOD_DIRECT}, 1, NULL, NULL},
    {FULL, FULL, {.method = BURA_METHOD_CG}, 1, "estimated", "estimated"},
    {RING, NULL, {.method = BURA_METHOD_DIRECT, .null_space = BURA_NULL_SPACE_CONSTANT}, 1, "mean was removed", NULL},
    {STIFF, NULL, {.method = BURA_METHOD_DIRECT}, 1e-305, "Rounding kept", "absolute bound"},
    {STIFF, NULL, {.method = BURA_METHOD_DIRECT}, 1e-320, "absolute bound", "absolute bound"},
};

static bura_status solve_one(bura_solver *solver, int32_t size, int32_t count, const double *f, double *u,
                             bura_report *report)
{
    (void)count;
    return bura_solve(solver, size, f, u, report);
}

static int is_wrong(int has_failed, const char *text, const char *words)
{
    if (!has_failed && (words ? strstr(text, words) != NULL : !*text)) {
        return 0;
    }
    printf("Expected '%s', but got '%s'.\n", words ? words : "", has_failed ? bura_last_error() : text);
    return 1;
}

static int check_solver(bura_operator *a, int is_sum, solve_function *solve, const double *f, const char *words)
{
    bura_solver *solver = NULL;
    const char *text = "";
    double u[SIZE];
    bura_status made = is_sum ? bura_solver_create_sum(a, 1, 1, 0.5, 1e-8, &solver)
                              : bura_solver_create(a, 1, 0, 1e-8, &solver);
    int has_failed = made || solve(solver, SIZE, 1, f, u, NULL) || bura_solver_warnings(solver, &text);
    bura_solver_free(solver);
    return is_wrong(has_failed, text, words);
}

static int check_evolution(bura_operator *a, evolve_function *evolve, const double *initial, const char *words)
{
    bura_evolution *evolution = NULL;
    const char *text = "";
    const double time = 1;
    double state[SIZE];
    int has_failed = bura_evolution_create(a, 0.5, 0, 1e-8, 1, 1, &time, &evolution) ||
                     evolve(evolution, SIZE, 1, initial, NULL, state, NULL) ||
                     bura_evolution_warnings(evolution, &text);
    bura_evolution_free(evolution);
    return is_wrong(has_failed, text, words);
}

static int check(const example *each)
{
    const bura_matrix stiffness = {SIZE, SIZE * SIZE, ROW_STARTS, COLUMNS, each->values, 0};
    const bura_matrix mass = {SIZE, SIZE * SIZE, ROW_STARTS, COLUMNS, each->mass, 0};
    const double f[SIZE] = {each->scale, 2 * each->scale, 4 * each->scale};
    bura_operator *a = NULL;
    if (bura_operator_create(&stiffness, each->mass ? &mass : NULL, &each->options, &a)) {
        return is_wrong(1, "", "an operator");
    }

    int failures = 0;
    for (int is_sum = 0; is_sum <= 1; is_sum++) {
        failures += check_solver(a, is_sum, solve_one, f, each->of_solver);
        failures += check_solver(a, is_sum, bura_solve_many, f, each->of_solver);
        failures += check_solver(a, is_sum, bura_solve_loads, f, each->of_solver);
    }
    failures += check_evolution(a, bura_evolve, f, each->of_evolution);
    failures += check_evolution(a, bura_evolve_load, f, each->of_evolution);
    bura_operator_free(a);
    return failures;
}

int main(void)
{
    int failures = 0;
    for (size_t i = 0; i < sizeof EXAMPLES / sizeof *EXAMPLES; i++) {
        failures += check(&EXAMPLES[i]);
    }
    printf("%d failures\n", failures);
    return failures != 0;
}
