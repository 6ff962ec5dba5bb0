package textfile

import (
	"crypto/rand"
	"errors"
	"io"
	"os"
)

// Replace writes a file so that no reader sees half of it, and a failure leaves
// the old one as it was.
func Replace(path string, content io.Reader) error {
	draft, err := os.OpenFile(path+"."+rand.Text(), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer os.Remove(draft.Name())
	_, err = io.Copy(draft, content)
	if err = errors.Join(err, draft.Close()); err != nil {
		return err
	}
	return os.Rename(draft.Name(), path)
}
