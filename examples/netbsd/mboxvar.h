/* A mailbox to a device's firmware, which answers commands by their tags. */
#ifndef MBOXVAR_H
#define MBOXVAR_H

#include <sys/types.h>

#define MBOX_TIMEOUT_MS 500

struct mbox_softc;

/* Hand a command to the device.  Called with a spin mutex held. */
typedef void mbox_post_t(void *arg, u_int tag, uint32_t opcode);

struct mbox_softc *mbox_attach(mbox_post_t *, void *arg);

/* No command may be in progress. */
void mbox_detach(struct mbox_softc *);

/* Post a command and sleep for its reply, which is cut to fit. */
int mbox_command(struct mbox_softc *, uint32_t opcode, void *reply, size_t);

/* From the interrupt handler.  Return whether anybody waits for this tag. */
bool mbox_intr(struct mbox_softc *, u_int tag, const void *reply, size_t);

#endif
