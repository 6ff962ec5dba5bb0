package membership

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/manyfront/manyfront/internal/text/textfile"
)

// An address file holds HOST:PORT on its first line. A second line says when the
// run has finished.
const (
	finishedMark        = "finished"
	maxAddressFileBytes = 1024
)

var errNotAddressFile = errors.New("is not an address file, which holds one HOST:PORT; " +
	"give --address-file the name of a new file, the same for the coordinator and its nodes")

type announcement struct {
	address  string
	finished bool
}

func readAddressFile(path string) (announcement, error) {
	info, err := os.Stat(path)
	if err != nil {
		return announcement{}, err
	}
	if !info.Mode().IsRegular() || info.Size() > maxAddressFileBytes {
		return announcement{}, fmt.Errorf("%s %w", path, errNotAddressFile)
	}
	text, err := textfile.Read(path, maxAddressFileBytes)
	if err != nil {
		return announcement{}, err
	}
	words := strings.Fields(text)
	if len(words) == 0 {
		return announcement{}, fmt.Errorf("%s is empty: %w", path, os.ErrNotExist)
	}
	finished := len(words) == 2 && words[1] == finishedMark
	if _, _, err := splitAddress(words[0]); err != nil || (len(words) > 1 && !finished) {
		return announcement{}, fmt.Errorf("%s %w", path, errNotAddressFile)
	}
	return announcement{address: words[0], finished: finished}, nil
}

// RunFinished reports whether the address file says that its run has finished.
func (n *Network) RunFinished() bool {
	announced, err := readAddressFile(n.AddressFile)
	return err == nil && announced.finished
}

// ForgetFinishedRun removes an address file that says that its run has finished,
// which would send away the nodes of the next.
func (n *Network) ForgetFinishedRun() {
	if n.RunFinished() {
		_ = os.Remove(n.AddressFile) // writing the new one reports any trouble
	}
}

// WriteAddressFile replaces the file in one step, so that no reader sees half of
// it. It refuses to replace a file of another kind.
func WriteAddressFile(path, address string, finished bool) error {
	text := address + "\n"
	if finished {
		text += finishedMark + "\n"
	}
	_, err := readAddressFile(path)
	if err == nil || errors.Is(err, os.ErrNotExist) {
		err = replaceFile(path, text)
	}
	if err != nil {
		return fmt.Errorf("cannot write the address file: %w", err)
	}
	return nil
}

func replaceFile(path, text string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	file, err := os.CreateTemp(filepath.Dir(path), filepath.Base(path)+".*")
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	_ = file.Chmod(0o644) // nodes may run as another user; some file systems have no modes
	_, err = file.WriteString(text)
	if err = errors.Join(err, file.Close()); err != nil {
		return err
	}
	return os.Rename(file.Name(), path)
}
