#define AF_UNSPEC 0
