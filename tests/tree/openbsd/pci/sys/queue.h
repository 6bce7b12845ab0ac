/* libbsd's, which the test copies here. */
#include <sys/types.h>

#include <borrowed/queue.h>
