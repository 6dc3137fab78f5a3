/*
 * Solves (A^0.37 + 50) u = f for A = -d2/dx2 on (0, 1), and follows du/dt + A^0.37 u = 0 from u = f.
 * With Bura.Native published to DIR:
 *
 *     cc fractional.c -I DIR -L DIR -Wl,-rpath,DIR -lbura -lm -o fractional
 */
#include <bura.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { SIZE = 999, ENTRIES = 2 * SIZE - 1 };

static const double PI = 3.14159265358979323846;
static const double H = 1.0 / (SIZE + 1);
static const double ALPHA = 0.37, REACTION = 50, TOLERANCE = 1e-8, TIME = 0.25;

static void check(bura_status status)
{
    if (status != BURA_OK) {
        fprintf(stderr, "%s\n", bura_last_error());
        exit(EXIT_FAILURE);
    }
}

/* Second differences, as their lower triangle. */
static bura_operator *laplacian(void)
{
    int32_t row_starts[SIZE + 1], columns[ENTRIES], count = 0;
    double values[ENTRIES];
    for (int32_t row = 0; row < SIZE; row++) {
        row_starts[row] = count;
        for (int32_t column = row > 0 ? row - 1 : 0; column <= row; column++) {
            columns[count] = column;
            values[count++] = (column == row ? 2 : -1) / (H * H);
        }
    }
    row_starts[SIZE] = count;

    bura_matrix stiffness = {SIZE, ENTRIES, row_starts, columns, values, .one_triangle = 1};
    bura_operator *a = NULL;
    check(bura_operator_create(&stiffness, NULL, NULL, &a));
    return a;
}

/* Whether u is within its bound of gain * f. */
static int is_within(const char *what, const double *u, const double *f, double gain, double bound)
{
    double distance = 0, length = 0;
    for (int i = 0; i < SIZE; i++) {
        distance = hypot(distance, u[i] - gain * f[i]);
        length = hypot(length, gain * f[i]);
    }
    printf("%s: error %.1e, bound %.1e\n", what, distance / length, bound);
    return distance <= bound * length;
}

int main(void)
{
    /* A sine is an eigenvector, so both answers are known multiples of it. */
    double f[SIZE], u[SIZE], state[SIZE];
    double power = pow(2 * sin(PI * H / 2) / H, 2 * ALPHA);
    for (int i = 0; i < SIZE; i++) {
        f[i] = sin(PI * (i + 1) * H);
    }

    bura_operator *a = laplacian();
    bura_solver *solver = NULL;
    bura_report solved;
    const char *warnings = NULL;
    check(bura_solver_create(a, ALPHA, REACTION, TOLERANCE, &solver));
    check(bura_solve(solver, SIZE, f, u, &solved));
    check(bura_solver_warnings(solver, &warnings));
    if (*warnings) {
        puts(warnings);
    }

    bura_evolution *evolution = NULL;
    bura_report evolved;
    check(bura_evolution_create(a, ALPHA, /* reaction */ 0, TOLERANCE, /* time_order */ 1, 1, &TIME, &evolution));
    check(bura_evolve(evolution, SIZE, 1, f, NULL, state, &evolved));

    check(bura_evolution_free(evolution));
    check(bura_solver_free(solver));
    check(bura_operator_free(a));

    int is_right = is_within("steady", u, f, 1 / (power + REACTION), solved.error_bound);
    is_right &= is_within("in time", state, f, exp(-TIME * power), evolved.error_bound);
    return is_right ? EXIT_SUCCESS : EXIT_FAILURE;
}
