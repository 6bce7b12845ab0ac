#ifndef _OPENCRYPTO_CRYPTODEV_H_
#define _OPENCRYPTO_CRYPTODEV_H_

#define CRYPTOCAP_F_HARDWARE 0x01000000
#define CRYPTOCAP_F_SOFTWARE 0x02000000

#if __FreeBSD_version >= 1200000
int32_t crypto_get_driverid(device_t, size_t, int);
#else
int32_t crypto_get_driverid(device_t, int);
#endif
int crypto_register(uint32_t, int, uint16_t, uint32_t);
int crypto_kregister(uint32_t, int, uint32_t);
int crypto_unblock(uint32_t, int);
int crypto_unregister_all(uint32_t);

#endif
