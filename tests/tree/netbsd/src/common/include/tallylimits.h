/* Found in common/, beside the tree. */
#ifndef TREE_INCLUDE_TALLYLIMITS_H
#define TREE_INCLUDE_TALLYLIMITS_H

#define TALLY_NAME_MAX 16

#endif
