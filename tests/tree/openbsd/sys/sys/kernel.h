extern int hz, ticks;
