#ifndef TREE10_SYS_PARAM_H
#define TREE10_SYS_PARAM_H

#include_next <sys/param.h>

#undef __NetBSD_Version__
#define __NetBSD_Version__ 1000000000

#endif
