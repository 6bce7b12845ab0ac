#ifndef TESTS_HEADERS_LIBC_USER_H
#define TESTS_HEADERS_LIBC_USER_H

#include <stddef.h>

void *libc_allocate(size_t);
void libc_release(void *);

#endif
