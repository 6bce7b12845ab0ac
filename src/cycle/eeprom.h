/* Getting past an EEPROM's checksum or signature. */
#ifndef CYCLE_EEPROM_H
#define CYCLE_EEPROM_H

#include "cycle/change.h"

/* Add changes, best first, for the last comparisons of the last probe. */
void eeprom_suggest(struct changes *);

/* For CHANGE_SERIAL. */
void eeprom_apply(const struct change *, struct description *);

#endif
