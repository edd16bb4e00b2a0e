//go:build cgo

package audio

/*
#ifdef __linux__
// These are weak, so that a PortAudio without ALSA still links.
#define WEAK __attribute__((weak))
WEAK int snd_card_next(int *card);
WEAK int snd_config_update_ref(void **top);
WEAK void snd_config_unref(void *top);
WEAK int snd_config_search(void *config, const char *key, void **found);
WEAK void *snd_config_iterator_first(const void *node);
WEAK void *snd_config_iterator_end(const void *node);

static int alsa_is_empty(void) {
	int card = -1;
	void *top, *pcm;
	if (!snd_config_update_ref || (snd_card_next(&card) == 0 && card >= 0)) return 0;
	if (snd_config_update_ref(&top) < 0 || !top) return 1;
	int empty = snd_config_search(top, "pcm", &pcm) < 0 ||
		snd_config_iterator_first(pcm) == snd_config_iterator_end(pcm);
	snd_config_unref(top);
	return empty;
}
#else
static int alsa_is_empty(void) { return 0; }
#endif
*/
import "C"

// alsaIsEmpty says that ALSA has neither a card nor a configured device, as in
// a bare container. PortAudio 19.6 then aborts the process as it starts.
func alsaIsEmpty() bool { return C.alsa_is_empty() != 0 }
