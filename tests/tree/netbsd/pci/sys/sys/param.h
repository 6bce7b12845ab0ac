/* A release whose if_detach() forgets the input queue. */
#ifndef TREE_PCI_SYS_PARAM_H
#define TREE_PCI_SYS_PARAM_H

#include_next <sys/param.h>

#include <sys/device_if.h>

#undef __NetBSD_Version__
#define __NetBSD_Version__ 799003400

#define IPL_NET IPL_VM

#define EMFILE	24
#define ENOBUFS 55
#define EMOVEFD (-6)

#endif
