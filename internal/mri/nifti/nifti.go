// Package nifti reads NIfTI-1, NIfTI-2, Analyze 7.5 and MGH images, single or
// paired and with or without gzip, and writes NIfTI-1. Where the formats leave a
// choice it reads as NiBabel does.
package nifti

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
)

const (
	maxVoxels = 1 << 28
	maxBytes  = 1 << 30
	// maxPadding bounds what lies before the voxels, and what is read after them.
	maxPadding = 64 << 20
	// Deflate cannot shrink data by more than this factor.
	maxCompression = 1032
)

var errTruncated = errors.New("the file is truncated; copy or convert it again")

// An Image is a header and its voxels. The first index varies fastest.
type Image struct {
	Header
	raw []byte
}

// Len returns the number of voxels.
func (m *Image) Len() int { return len(m.raw) / m.datatype.size }

// At returns the scaled value of a voxel.
func (m *Image) At(i int) float64 { return m.scaled(m.raw[i*m.datatype.size:]) }

// scaled rounds the product, so that processors which fuse it with the sum agree with the others.
func (m *Image) scaled(stored []byte) float64 {
	return float64(m.datatype.decode(stored)*m.slope) + m.intercept
}

// Values returns all the scaled values.
func (m *Image) Values() []float32 {
	values := make([]float32, m.Len())
	if m.datatype.size > 1 {
		for i := range values {
			values[i] = float32(m.At(i))
		}
		return values
	}
	var byByte [256]float32
	for b := range byByte {
		byByte[b] = float32(m.scaled([]byte{byte(b)}))
	}
	for i, b := range m.raw {
		values[i] = byByte[b]
	}
	return values
}

// Read reads the image at path, which may name either file of a pair.
func Read(path string) (*Image, error) {
	if _, err := os.Stat(path); err != nil {
		return nil, err
	}
	headerPath := sibling(path, ".img", ".hdr")
	file, err := open(headerPath)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	header, err := readHeader(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", headerPath, err)
	}
	dataPath := headerPath
	if header.pair {
		if dataPath = sibling(headerPath, ".hdr", ".img"); dataPath == headerPath {
			return nil, fmt.Errorf("%s has the header of a pair; name it .hdr, beside the .img with its voxels", path)
		}
		if file, err = open(dataPath); err != nil {
			return nil, fmt.Errorf("%s is half of a pair: %w", headerPath, err)
		}
		defer file.Close()
	}
	image, err := readVoxels(header, file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", dataPath, err)
	}
	return image, nil
}

// sibling returns the other file of a pair, or path if it does not end in from.
func sibling(path, from, to string) string {
	stem := path
	if strings.EqualFold(path[max(0, len(path)-len(".gz")):], ".gz") {
		stem = path[:len(path)-len(".gz")]
	}
	cut := max(0, len(stem)-len(from))
	if !strings.EqualFold(stem[cut:], from) {
		return path
	}
	for _, ending := range []string{to, to + ".gz", strings.ToUpper(to), strings.ToUpper(to + ".gz")} {
		if _, err := os.Stat(stem[:cut] + ending); err == nil {
			return stem[:cut] + ending
		}
	}
	return stem[:cut] + to
}

// A source is a file's content, unpacked.
type source struct {
	io.Reader
	io.Closer
	// size is that of the file as stored.
	size   int64
	packed bool
}

func open(path string) (*source, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	if !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s is not a file; name a .nii, .nii.gz, .hdr, .img or .mgz file", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	// A bare .img holds only voxels, which may happen to begin as gzip does.
	s, err := newSource(file, info.Size(), !strings.HasSuffix(strings.ToLower(path), ".img"))
	if err != nil {
		file.Close()
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return s, nil
}

func newSource(file io.ReadCloser, size int64, mayBePacked bool) (*source, error) {
	buffered := bufio.NewReaderSize(file, 64<<10)
	if magic, _ := buffered.Peek(2); !mayBePacked || !bytes.Equal(magic, []byte{0x1f, 0x8b}) {
		return &source{buffered, file, size, false}, nil
	}
	unpacked, err := gzip.NewReader(buffered)
	if err != nil {
		return nil, damaged(err)
	}
	return &source{unpacked, file, size, true}, nil
}

func readVoxels(header *Header, s *source) (*Image, error) {
	most := s.size
	if s.packed {
		most *= maxCompression
	}
	size := header.voxels * header.datatype.size
	if header.offset+int64(size) > most {
		return nil, fmt.Errorf("its header promises %d bytes of voxels, but %w", size, errTruncated)
	}
	skip := header.offset
	if !header.pair {
		skip -= int64(header.size)
	}
	if _, err := io.CopyN(io.Discard, s, skip); err != nil {
		return nil, damaged(err)
	}
	// Memory follows the bytes that arrive, not those promised.
	var raw []byte
	for len(raw) < size {
		more := min(size-len(raw), max(len(raw), 16*int(s.size), 4096))
		raw = slices.Grow(raw, more)[:len(raw)+more]
		if _, err := io.ReadFull(s, raw[len(raw)-more:]); err != nil {
			return nil, damaged(err)
		}
	}
	// Gzip verifies its checksum only at the end.
	if _, err := io.CopyN(io.Discard, s, maxPadding); err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, gzip.ErrHeader) {
		return nil, damaged(err)
	}
	if header.bigEndian {
		for value := range slices.Chunk(raw, header.datatype.size) {
			slices.Reverse(value)
		}
	}
	return &Image{*header, raw}, nil
}

func damaged(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errTruncated
	}
	return fmt.Errorf("the file is damaged (%w); copy or convert it again", err)
}
