#ifndef TREE_INCLUDE_INTR_H
#define TREE_INCLUDE_INTR_H

#define IPL_NONE       0
#define IPL_SOFTCLOCK  2
#define IPL_SOFTBIO    3
#define IPL_SOFTNET    4
#define IPL_SOFTSERIAL 5
#define IPL_VM	       6

int splraise(int);
void spllower(int);

#include <sys/spl.h>

#endif
