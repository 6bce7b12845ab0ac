#ifndef _GEOM_GEOM_DISK_H_
#define _GEOM_GEOM_DISK_H_

#define DISK_VERSION 0x5856105c

struct bio;

struct disk {
	const char *d_name;
	void (*d_strategy)(struct bio *);
};

struct disk *disk_alloc(void);
void disk_create(struct disk *, int);
void disk_gone(struct disk *);
void disk_destroy(struct disk *);

#endif
