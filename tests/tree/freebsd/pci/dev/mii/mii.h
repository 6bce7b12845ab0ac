#define MII_NPHY 32
