/* The parts of libkern that the host's libc lacks, or does not repeat. */
#include "dialect/common/layer.h"

size_t
KERNEL(strlcpy)(char *to, const char *from, size_t size)
{
	const size_t length = __builtin_strlen(from);

	if (size != 0) {
		const size_t kept = length < size ? length : size - 1;

		__builtin_memcpy(to, from, kept);
		to[kept] = '\0';
		m9e_wrote(to + kept, 1);
	}
	return length;
}

size_t
KERNEL(strlcat)(char *to, const char *from, size_t size)
{
	size_t used = 0;

	while (used < size && to[used] != '\0')
		used++;
	return used + KERNEL(strlcpy)(to + used, from, size - used);
}

int
KERNEL(timingsafe_bcmp)(const void *a, const void *b, size_t size)
{
	return __builtin_memcmp(a, b, size) != 0;
}

int
KERNEL(fls)(int word)
{
	return word != 0 ? 32 - __builtin_clz((unsigned)word) : 0;
}

int
KERNEL(flsl)(long word)
{
	return word != 0 ? 64 - __builtin_clzl((unsigned long)word) : 0;
}

uint32_t
KERNEL(arc4random)(void)
{
	return (uint32_t)m9e_random();
}

void
KERNEL(arc4random_buf)(void *buffer, size_t size)
{
	m9e_wrote(buffer, size);
	for (unsigned char *byte = buffer; size-- != 0;)
		*byte++ = (unsigned char)m9e_random();
}

uint32_t
KERNEL(arc4random_uniform)(uint32_t bound)
{
	return bound != 0 ? (uint32_t)(m9e_random() % bound) : 0;
}
