/* An engine is the C# library, compiled ahead of time for one level of instructions. Each exports all of bura.h. */
#ifndef BURA_ENGINE_H
#define BURA_ENGINE_H

#pragma GCC visibility push(hidden)

/* The widest level, of at most most_bits, that this processor and its system can run; null if there is none. */
const char *engine_level(int most_bits);

/* Loads the engine on first use. Null if it cannot run, and engine_refusal then says why. */
void *engine_open(void);

/* Null unless engine_open has refused. */
const char *engine_refusal(void);

#pragma GCC visibility pop

#endif
