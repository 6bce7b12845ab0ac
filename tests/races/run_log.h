#ifndef RACES_RUN_LOG_H
#define RACES_RUN_LOG_H

/* Append this run's replay string and a digest to a file, as one line. */
void run_log(const char *path, unsigned long long digest);

#endif
