/* config(1)'s headers are made for the files of a tree that include them. */
#include "ether.h"
#include "ioconf.h"
#include "locators.h"
#include "opt_inet.h"
#include "opt_tally.h"
#include "tally.h"

#if NETHER == 0
#error "tally needs ether"
#endif
