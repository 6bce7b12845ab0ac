#include <sys/sx.h>
