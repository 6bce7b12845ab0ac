/* What a module or a device has made and not undone, by the time it goes. */
#ifndef ENGINE_LEFT_H
#define ENGINE_LEFT_H

#include "engine/base.h"

/*
 * Devices.  Take a mark before attach, and give it back once the softc is
 * freed.  The driver stays in the kernel, so what lies wholly in its static
 * variables may serve the next device, and is not reported.
 */
uint64_t m9e_left_mark(void);
void m9e_left_behind(uint64_t mark, const char *when, m9e_site);

/*
 * Modules, each known by a key of the dialect's.  Its handler, which may be
 * NULL, tells which source file is the module's own.
 */
void m9e_module_loading(const void *key, void (*handler)(void));
void m9e_module_loaded(const void *key);

/* It has been unloaded, or its load has failed. */
void m9e_module_gone(const void *key, const char *name, m9e_site);

/* Say this of each module before any SYSINIT runs. */
void m9e_module_declared(void (*handler)(void));

/* Around each SYSINIT.  A sweep fails the requests of a module's own. */
void m9e_sysinit_begin(void (*function)(void));
void m9e_sysinit_end(void);

/* SYSUNINITs are about to run, so what the modules' SYSINITs made is due. */
void m9e_sysuninits_begin(void);

#endif
