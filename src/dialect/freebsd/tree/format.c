/* The rest of printf(9), which the tree's libraries build on. */
#include "dialect/freebsd/freebsd.h"

void
KERNEL(vlog)(int priority __unused, const char *fmt, __builtin_va_list ap)
{
	m9e_vprintf(fmt, ap);
}

int
KERNEL(vsprintf)(char *to, const char *fmt, __builtin_va_list ap)
{
	return m9e_vformat(to, (size_t)-1, fmt, ap);
}

int
KERNEL(vsnrprintf)(char *to, size_t size, int radix __unused, const char *fmt,
    __builtin_va_list ap)
{
	return m9e_vformat(to, size, fmt, ap);
}

/* With no function to take each character, arg is a buffer. */
int
KERNEL(kvprintf)(const char *fmt, void (*put)(int, void *), void *arg,
    int radix __unused, __builtin_va_list ap)
{
	__builtin_va_list again;
	char none[1], *text;
	int length;

	__builtin_va_copy(again, ap);
	length = m9e_vformat(none, sizeof(none), fmt, again);
	__builtin_va_end(again);
	text = __builtin_alloca((size_t)length + 1);
	m9e_vformat(text, (size_t)length + 1, fmt, ap);
	for (int i = 0; i < length; i++)
		if (put != NULL)
			put((unsigned char)text[i], arg);
		else
			((char *)arg)[i] = text[i];
	return length;
}
