/*
 * A copy of one of our archives without its debugging information, which would
 * take over half of a link's time, and which no report shows.
 */
#ifndef BUILD_STRIP_H
#define BUILD_STRIP_H

/* Kept in the folder.  If no copy can be made, this is the archive itself. */
const char *stripped_archive(const char *folder, const char *archive);

#endif
