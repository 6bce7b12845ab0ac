/*
 * The kernel's list of vendors and products is not bundled.  Define the ids
 * that a driver needs in the driver, or with -D.
 */
#include <dev/pci/pcireg.h>
