#include <sys/taskqueue.h>
