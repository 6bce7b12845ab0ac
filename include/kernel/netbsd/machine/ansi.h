/* Once __NetBSD__ is defined, gcc's <stddef.h> asks here what to declare. */
#ifndef M9_KERNEL_MACHINE_ANSI_H
#define M9_KERNEL_MACHINE_ANSI_H

#undef _BSD_PTRDIFF_T_
#undef _BSD_SIZE_T_
#undef _BSD_WCHAR_T_
#define _BSD_PTRDIFF_T_ __PTRDIFF_TYPE__
#define _BSD_SIZE_T_	__SIZE_TYPE__
#define _BSD_WCHAR_T_	__WCHAR_TYPE__

#endif
