#ifndef _SYS_COUNTER_H_
#define _SYS_COUNTER_H_

typedef uint64_t *counter_u64_t;

counter_u64_t counter_u64_alloc(int);
void counter_u64_free(counter_u64_t);
uint64_t counter_u64_fetch(counter_u64_t);

#define counter_u64_add zpcpu_add

#endif
