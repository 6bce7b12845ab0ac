/* A list of media, with room for one. */
#include <sys/param.h>
#include <sys/systm.h>
#include <sys/malloc.h>

#include <net/if.h>
#include <net/if_var.h>
#include <net/if_media.h>

void
ifmedia_init(struct ifmedia *media, u_int mask, ifm_change_cb_t change,
    ifm_stat_cb_t status)
{
	*media = (struct ifmedia){ .ifm_change = change, .ifm_status = status };
}

void
ifmedia_add(struct ifmedia *media, int word, int data, void *aux)
{
	media->ifm_cur = malloc(sizeof(word), M_DEVBUF, M_NOWAIT);
}

void
ifmedia_set(struct ifmedia *media, int word)
{
	media->ifm_media = media->ifm_cur != NULL ? word : 0;
}

void
ifmedia_removeall(struct ifmedia *media)
{
	free(media->ifm_cur, M_DEVBUF);
	media->ifm_cur = NULL;
}
