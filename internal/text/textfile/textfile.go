// Package textfile reads text as editors and spreadsheets save it.
package textfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// Read returns the text of the file at path, as [Decode] gives it. It refuses
// a file of more than limit bytes. Its errors name the file.
func Read(path string, limit int64) (string, error) {
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return "", fmt.Errorf("%s: %w; check the name and the folder", path, fs.ErrNotExist)
	}
	if err != nil {
		return "", err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return "", err
	}
	if info.IsDir() {
		return "", fmt.Errorf("%s is a folder; name a file", path)
	}
	if info.Size() > limit {
		return "", tooLarge(path, limit)
	}
	// A pipe has no size until it is read.
	data, err := io.ReadAll(io.LimitReader(file, limit+1))
	if err != nil {
		return "", err
	}
	if int64(len(data)) > limit {
		return "", tooLarge(path, limit)
	}
	text, err := Decode(data)
	if err != nil {
		return "", fmt.Errorf("%s: %w", path, err)
	}
	return text, nil
}

func tooLarge(path string, limit int64) error {
	const mebibyte = 1 << 20
	size := fmt.Sprintf("%d bytes", limit)
	if limit >= mebibyte && limit%mebibyte == 0 {
		size = fmt.Sprintf("%d MiB", limit/mebibyte)
	}
	return fmt.Errorf("%s is too large: the limit is %s; check that it is the right file, or shorten it", path, size)
}
