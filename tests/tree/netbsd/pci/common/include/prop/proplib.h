#ifndef TREE_PROP_PROPLIB_H
#define TREE_PROP_PROPLIB_H

typedef struct _prop_dictionary *prop_dictionary_t;

prop_dictionary_t prop_dictionary_create(void);
void prop_object_release(void *);

/* The bundled <sys/device.h> has no properties. */
prop_dictionary_t device_properties(device_t);

#endif
