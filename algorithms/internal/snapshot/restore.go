package snapshot

// Restore loads data into a fresh state, and adopts that only if it is sound.
func Restore[S any](f Format, data []byte, state *S, code func(*Codec, *S)) error {
	var loaded S
	if err := f.Load(data, func(c *Codec) { code(c, &loaded) }); err != nil {
		return err
	}
	*state = loaded
	return nil
}
