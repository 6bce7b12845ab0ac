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

static int
copy_string(const char *from, char *to, size_t size, size_t *done, bool user)
{
	int error = ENAMETOOLONG;
	size_t i;

	for (i = 0; i < size && error == ENAMETOOLONG; i++) {
		if (user &&
		    (i == 0 || (uintptr_t)&from[i] % M9E_PAGE_SIZE == 0) &&
		    !m9e_user_readable(&from[i])) {
			error = EFAULT;
			break;
		}
		if ((to[i] = from[i]) == '\0')
			error = 0;
	}
	m9e_wrote(to, i);
	if (done != NULL) {
		*done = i;
		m9e_wrote(done, sizeof(*done));
	}
	return error;
}

int
KERNEL(copystr)(const void *from, void *to, size_t size, size_t *done)
{
	return copy_string(from, to, size, done, false);
}

int
KERNEL(copyinstr)(const void *user, void *kernel, size_t size, size_t *done)
{
	if (!may_copy_user("copyinstr", user, 0, false, M9E_CALLER))
		return EFAULT;
	return copy_string(user, kernel, size, done, true);
}

int
KERNEL(copyoutstr)(const void *kernel, void *user, size_t size, size_t *done)
{
	const char *string = kernel;
	size_t length = 0;

	while (length < size && string[length++] != '\0')
		continue;
	if (!may_copy_user("copyoutstr", user, length, true, M9E_CALLER))
		return EFAULT;
	m9e_copying_out(kernel, length, "copyoutstr", M9E_CALLER);
	return copy_string(kernel, user, size, done, false);
}
