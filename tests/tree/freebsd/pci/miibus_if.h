#ifndef _MIIBUS_IF_H_
#define _MIIBUS_IF_H_

#include <sys/bus.h>

M9K_DECLARE_METHOD(void, miibus_statchg, device_t)

#endif
