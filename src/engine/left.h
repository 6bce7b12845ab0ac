/* What a module has made and not undone, by the time it goes. */
#ifndef ENGINE_LEFT_H
#define ENGINE_LEFT_H

#include "engine/base.h"

/*
 * Modules, each known by a key of the dialect's.  Its handler, which may be
 * NULL, tells which source file is the module's own.
 */
void m9e_module_loading(const void *key, m9e_function *handler);
void m9e_module_loaded(const void *key);

/* It has been unloaded, or its load has failed. */
void m9e_module_gone(const void *key, const char *name, m9e_site);

/* Say this of each module before any SYSINIT runs. */
void m9e_module_declared(m9e_function *handler);

/* Around each SYSINIT.  A sweep fails the requests of a module's own. */
void m9e_sysinit_begin(m9e_function *function);
void m9e_sysinit_end(void);

/* SYSUNINITs are about to run, so what the modules' SYSINITs made is due. */
void m9e_sysuninits_begin(void);

#endif
