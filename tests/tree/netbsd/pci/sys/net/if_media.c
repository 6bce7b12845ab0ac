/* The media that an interface offers. */
#include <sys/param.h>
#include <sys/systm.h>
#include <sys/kmem.h>

#include <net/if_media.h>

struct ifmedia_entry {
	struct ifmedia_entry *next;
	int word;
};

void
ifmedia_add(struct ifmedia *media, int word, int data, void *aux)
{
	struct ifmedia_entry *e = kmem_alloc(sizeof(*e), KM_SLEEP);

	*e = (struct ifmedia_entry){ media->ifm_first, word };
	media->ifm_first = e;
}

void
ifmedia_set(struct ifmedia *media, int word)
{
	const struct ifmedia_entry *e = media->ifm_first;

	while (e != NULL && e->word != word)
		e = e->next;
	KASSERT(e != NULL);
}

void
ifmedia_delete_instance(struct ifmedia *media, int instance)
{
	struct ifmedia_entry **link = &media->ifm_first, *e;

	while ((e = *link) != NULL)
		if (IFM_INST(e->word) == instance) {
			*link = e->next;
			kmem_free(e, sizeof(*e));
		} else
			link = &e->next;
}
