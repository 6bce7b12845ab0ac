/* copy(9).  User space is whatever memory of the test's can be touched. */
#include "dialect/common/layer.h"

#include <sys/errno.h>

bool
may_copy_user(
    const char *op, const void *user, size_t size, bool write, m9e_site site)
{
	return m9e_copy_user(op, user, size, write, site) &&
	    !m9e_is_kernel_address(user, site);
}

int
KERNEL(copyin)(const void *user, void *kernel, size_t size)
{
	if (!may_copy_user("copyin", user, size, false, M9E_CALLER))
		return EFAULT;
	if ((size = m9e_clip(kernel, size, true, M9E_CALLER)) != 0)
		__builtin_memcpy(kernel, user, size);
	m9e_copied_in(kernel, size);
	return 0;
}

int
KERNEL(copyout)(const void *kernel, void *user, size_t size)
{
	if (!may_copy_user("copyout", user, size, true, M9E_CALLER))
		return EFAULT;
	size = m9e_clip(kernel, size, false, M9E_CALLER);
	m9e_copying_out(kernel, size, "copyout", M9E_CALLER);
	if (size != 0)
		__builtin_memcpy(user, kernel, size);
	return 0;
}

void
uio_copy(void *buffer, void *other, size_t size, bool out, bool is_user,
    m9e_site site)
{
	size = m9e_clip(buffer, size, !out, site);
	if (is_user && out)
		m9e_copying_out(buffer, size, "uiomove", site);
	__builtin_memmove(out ? other : buffer, out ? buffer : other, size);
	if (is_user && !out)
		m9e_copied_in(buffer, size);
}

/* Every kernel gives the count, whether or not the copy failed. */
static int
string_copied(int error, size_t count, size_t *done)
{
	if (done != NULL) {
		*done = count;
		m9e_wrote(done, sizeof(*done));
	}
	return error;
}

/* How many bytes a copy will take, with the NUL; and how it will end. */
static int
measure_string(const char *from, size_t size, bool user, size_t *length)
{
	for (*length = 0; *length < size;) {
		const char *next = &from[*length];

		if (user &&
		    (next == from || (uintptr_t)next % M9E_PAGE_SIZE == 0) &&
		    !m9e_user_readable(next))
			return EFAULT;
		++*length;
		if (*next == '\0')
			return 0;
	}
	return ENAMETOOLONG;
}

static int
copy_string_in(const char *from, char *to, size_t size, size_t *done, bool user,
    m9e_site site)
{
	size_t length;
	const int error = measure_string(from, size, user, &length);

	if (length != 0) {
		size = m9e_clip(to, length, true, site);
		__builtin_memmove(to, from, size);
		m9e_wrote(to, size);
	}
	return string_copied(error, length, done);
}

int
KERNEL(copystr)(const void *from, void *to, size_t size, size_t *done)
{
	return copy_string_in(from, to, size, done, false, M9E_CALLER);
}

int
KERNEL(copyinstr)(const void *user, void *kernel, size_t size, size_t *done)
{
	if (!may_copy_user("copyinstr", user, 0, false, M9E_CALLER))
		return string_copied(EFAULT, 0, done);
	return copy_string_in(user, kernel, size, done, true, M9E_CALLER);
}

int
KERNEL(copyoutstr)(const void *kernel, void *user, size_t size, size_t *done)
{
	size_t length;
	const int error = measure_string(kernel, size, false, &length);

	if (!may_copy_user("copyoutstr", user, length, true, M9E_CALLER))
		return string_copied(EFAULT, 0, done);
	if (length != 0) {
		size = m9e_clip(kernel, length, false, M9E_CALLER);
		m9e_copying_out(kernel, size, "copyoutstr", M9E_CALLER);
		__builtin_memmove(user, kernel, size);
		m9e_wrote(user, size);
	}
	return string_copied(error, length, done);
}
