/* Where the rest of malloc9 lies, whether it is installed or only built. */
#ifndef TOOL_HOME_H
#define TOOL_HOME_H

struct home {
	const char *command;
	const char *include;
	const char *source; /* has engine/ and dialect/ */
	const char *library;
};

const struct home *home(void);

/* The folder for caches: the one given, if any, or else the user's. */
const char *cache_folder(const char *given);

#endif
