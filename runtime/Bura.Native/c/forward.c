/* The functions of bura.h. Each hands its arguments to the engine's function of the same name. */
#include "bura.h"
#include "engine.h"

#include <dlfcn.h>
#include <fenv.h>
#include <stddef.h>

/* The function's address, which is looked up once and then kept in *known; null if the engine cannot run. */
static void *find(void **known, const char *name)
{
    void *engine = engine_open();
    if (!engine) {
        return NULL;
    }

    void *address = __atomic_load_n(known, __ATOMIC_RELAXED);
    if (!address) {
        address = dlsym(engine, name);
        __atomic_store_n(known, address, __ATOMIC_RELAXED);
    }
    return address;
}

/*
 * The bounds assume IEEE arithmetic. A caller may have chosen another rounding, traps, or the flushing to zero that
 * -ffast-math brings, so its settings are put aside for the call.
 */
#define FORWARD(name, parameters, arguments)                                                                           \
    bura_status name parameters                                                                                        \
    {                                                                                                                  \
        static void *known;                                                                                            \
        __typeof__(name) *target = (__typeof__(name) *)find(&known, #name);                                            \
        if (!target) {                                                                                                 \
            return BURA_UNAVAILABLE;                                                                                   \
        }                                                                                                              \
        fenv_t callers;                                                                                                \
        fegetenv(&callers);                                                                                            \
        fesetenv(FE_DFL_ENV);                                                                                          \
        bura_status status = target arguments;                                                                         \
        fesetenv(&callers);                                                                                            \
        return status;                                                                                                 \
    }

const char *bura_last_error(void)
{
    static void *known;
    __typeof__(bura_last_error) *target = (__typeof__(bura_last_error) *)find(&known, "bura_last_error");
    return target ? target() : engine_refusal();
}

FORWARD(bura_vector_bits, (int32_t *bits), (bits))

FORWARD(bura_set_interrupt, (int32_t (*should_stop)(void *), void *context, double seconds),
        (should_stop, context, seconds))

FORWARD(bura_operator_create,
        (const bura_matrix *stiffness, const bura_matrix *mass, const bura_options *options, bura_operator **result),
        (stiffness, mass, options, result))

FORWARD(bura_operator_describe, (bura_operator *a, bura_operator_info *info), (a, info))

FORWARD(bura_operator_norm, (bura_operator *a, int32_t size, const double *x, double *norm), (a, size, x, norm))

FORWARD(bura_operator_free, (bura_operator *a), (a))

FORWARD(bura_solver_create, (bura_operator *a, double alpha, double reaction, double tolerance, bura_solver **result),
        (a, alpha, reaction, tolerance, result))

FORWARD(bura_solver_create_sum,
        (bura_operator *a, double alpha, double weight, double exponent, double tolerance, bura_solver **result),
        (a, alpha, weight, exponent, tolerance, result))

FORWARD(bura_solve, (bura_solver *solver, int32_t size, const double *f, double *u, bura_report *report),
        (solver, size, f, u, report))

FORWARD(bura_solve_many,
        (bura_solver *solver, int32_t size, int32_t count, const double *f, double *u, bura_report *report),
        (solver, size, count, f, u, report))

FORWARD(bura_solve_loads,
        (bura_solver *solver, int32_t size, int32_t count, const double *loads, double *u, bura_report *report),
        (solver, size, count, loads, u, report))

FORWARD(bura_solver_describe, (bura_solver *solver, bura_solver_info *info), (solver, info))

FORWARD(bura_solver_warnings, (bura_solver *solver, const char **text), (solver, text))

FORWARD(bura_solver_free, (bura_solver *solver), (solver))

FORWARD(bura_evolution_create,
        (bura_operator *a, double alpha, double reaction, double tolerance, double time_order, int32_t time_count,
         const double *times, bura_evolution **result),
        (a, alpha, reaction, tolerance, time_order, time_count, times, result))

FORWARD(bura_evolve,
        (bura_evolution *evolution, int32_t size, int32_t time_count, const double *initial, const double *f,
         double *states, bura_report *reports),
        (evolution, size, time_count, initial, f, states, reports))

FORWARD(bura_evolve_load,
        (bura_evolution *evolution, int32_t size, int32_t time_count, const double *initial, const double *load,
         double *states, bura_report *reports),
        (evolution, size, time_count, initial, load, states, reports))

FORWARD(bura_evolution_warnings, (bura_evolution *evolution, const char **text), (evolution, text))

FORWARD(bura_evolution_free, (bura_evolution *evolution), (evolution))
