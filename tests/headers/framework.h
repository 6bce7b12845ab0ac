/* cmocka, as its manual says to include it, and then the glue. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include <malloc9/cmocka.h>
