extern int hz, ticks;

#if TREE_DATE < 20251006
extern int lbolt;
#endif
