#include <m9/libkern.h>
