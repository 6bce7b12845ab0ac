/* Flags and types that are not those of the bundled header. */
#ifndef _SYS_MALLOC_H_
#define _SYS_MALLOC_H_

#define M_WAITOK  0x0010
#define M_NOWAIT  0x0020
#define M_CANFAIL 0x0040
#define M_ZERO	  0x0080

#define M_FREE	 0
#define M_DEVBUF 2 /* a comment; with [odd marks */
#define M_GONG	 3
#define M_TEMP	 4
#define M_LAST	 5

#define INITKMEMNAMES                                    \
	{                                                \
		"free", NULL, "devbuf", "bronze", "temp" \
	}

void *malloc(size_t, int, int);
void free(void *, int, size_t);

#endif
