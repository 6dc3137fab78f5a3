/* Finds and loads the engine, once, or remembers why it cannot. */
#define _GNU_SOURCE
#include "engine.h"

#include <dlfcn.h>
#include <fenv.h>
#include <limits.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { WIDEST_BITS = 512, LONGEST_MESSAGE = 2 * PATH_MAX };

static pthread_once_t once = PTHREAD_ONCE_INIT;
static char own_path[PATH_MAX];
static char message[LONGEST_MESSAGE];
static const char *refusal;
static void *engine;

/* At once, since the name may be relative to a folder that the program is about to leave. */
__attribute__((constructor)) static void find_own_path(void)
{
    Dl_info info;
    if (!dladdr(own_path, &info) || !realpath(info.dli_fname, own_path)) {
        strcpy(own_path, "libbura.so");
    }
}

/* A child has none of the engine's threads, and its first garbage collection could wait for them for ever. */
static void refuse_in_child(void)
{
    engine = NULL;
    refusal = "Bura cannot run in a fork of a process that has used it. Fork before the first call, or start the "
              "process afresh; in Python, use multiprocessing.get_context('spawn').";
}

/* Zero for a setting that is not a width. */
static int allowed_bits(void)
{
    const char *setting = getenv("BURA_VECTOR_BITS");
    if (!setting || !*setting || !strcmp(setting, "512")) {
        return WIDEST_BITS;
    }
    return !strcmp(setting, "256") ? 256 : !strcmp(setting, "128") ? 128 : 0;
}

/*
 * The engine's runtime starts at its first call. Its threads would inherit the caller's floating-point traps, and it
 * ignores SIGPIPE, which would keep the program from ending when its reader has gone.
 */
static void start_runtime(void)
{
    struct sigaction on_broken_pipe;
    fenv_t callers;
    sigaction(SIGPIPE, NULL, &on_broken_pipe);
    fegetenv(&callers);
    fesetenv(FE_DFL_ENV);

    const char *(*any_call)(void) = (const char *(*)(void))dlsym(engine, "bura_last_error");
    any_call();

    fesetenv(&callers);
    sigaction(SIGPIPE, &on_broken_pipe, NULL);
}

static void load(void)
{
    int bits = allowed_bits();
    if (!bits) {
        refusal = "The environment variable BURA_VECTOR_BITS must be 128, 256 or 512, or not set.";
        return;
    }

    const char *level = engine_level(bits);
    if (!level) {
        refusal = "Bura needs a processor with the instruction CMPXCHG16B, which this one lacks. In a virtual machine, "
                  "choose a newer model of processor, or the host's.";
        return;
    }

    char path[PATH_MAX + NAME_MAX];
    snprintf(path, sizeof path, "%s.%s", own_path, level);
    engine = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (!engine) {
        snprintf(message, sizeof message, "Bura cannot load its engine: %s. Keep all the files libbura.so* together.",
                 dlerror());
        refusal = message;
        return;
    }

    start_runtime();
    pthread_atfork(NULL, NULL, refuse_in_child);
}

void *engine_open(void)
{
    pthread_once(&once, load);
    return engine;
}

const char *engine_refusal(void)
{
    return refusal;
}
