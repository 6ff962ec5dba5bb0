// Package snapshot saves and loads the state of an algorithm.
//
// One function describes a state for both directions, so that they cannot drift apart:
//
//	func (s *state) code(c *snapshot.Codec) {
//		c.Generator(&s.rng)
//		c.Int(&s.told, 0, math.MaxInt)
//		snapshot.List(c, &s.points, func(x *problems.Point) { c.Point(&spec, x) })
//	}
//
// Load into a fresh state and adopt it on success: a refused snapshot then changes nothing.
package snapshot

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
)

const checksumBytes = 4

// A Format names a layout. Raise the version whenever the layout or its meaning changes.
type Format struct {
	Name    string
	Version int
}

func (f Format) header() []byte { return fmt.Appendf(nil, "%s/%d\n", f.Name, f.Version) }

// Save returns the header, what code describes, and a checksum.
func (f Format) Save(code func(*Codec)) ([]byte, error) {
	c := Codec{data: f.header()}
	code(&c)
	if c.err != nil {
		return nil, fmt.Errorf("saving the state of %s: %w", f.Name, c.err)
	}
	return binary.LittleEndian.AppendUint32(c.data, crc32.ChecksumIEEE(c.data)), nil
}

// Load fills what code describes from data, to which it keeps no reference.
func (f Format) Load(data []byte, code func(*Codec)) error {
	if err := f.load(data, code); err != nil {
		return fmt.Errorf("the saved state of %s cannot be used: %w", f.Name, err)
	}
	return nil
}

func (f Format) load(data []byte, code func(*Codec)) error {
	header := f.header()
	if !bytes.HasPrefix(data, header) {
		return fmt.Errorf("it is not in layout %d of this algorithm", f.Version)
	}
	end := len(data) - checksumBytes
	if end < len(header) || binary.LittleEndian.Uint32(data[end:]) != crc32.ChecksumIEEE(data[:end]) {
		return errors.New("its checksum is wrong")
	}
	c := Codec{loading: true, data: data[len(header):end]}
	code(&c)
	c.Require(len(c.data) == 0, "it is longer than its contents")
	return c.err
}
