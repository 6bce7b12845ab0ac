/* Putting options into force.  Call these with giant held. */
#ifndef HARNESS_CONFIGURE_H
#define HARNESS_CONFIGURE_H

/* Read MALLOC9_OPTIONS, and those of the malloc9 command if not NULL. */
void configure_boot(const char *command_options);

/* Go back to the options that the program started with. */
void configure_reset(void);

/* MALLOC9_OPTIONS as the program found it. */
const char *configure_environment(void);

#endif
