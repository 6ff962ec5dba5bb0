package snapshot

import (
	"encoding/binary"
	"errors"
	"math"

	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/problems"
)

const cutShort = "it is cut short"

// A Codec writes the values that it is shown, or overwrites them when loading.
// After the first fault of a load, it leaves values as they are.
type Codec struct {
	loading bool
	data    []byte
	err     error
}

// Loading reports whether values are being read.
func (c *Codec) Loading() bool { return c.loading }

// Require refuses the state with that reason unless ok. It reports whether the
// state is sound so far, which guards code that relies on loaded values.
func (c *Codec) Require(ok bool, reason string) bool {
	if !ok && c.err == nil {
		c.err = errors.New(reason)
	}
	return c.err == nil
}

// Uint codes an unsigned number.
func (c *Codec) Uint(value *uint64) {
	if !c.loading {
		c.data = binary.AppendUvarint(c.data, *value)
		return
	}
	if read, n := binary.Uvarint(c.data); c.Require(n > 0, cutShort) {
		*value, c.data = read, c.data[n:]
	}
}

// Int codes a number from least to most.
func (c *Codec) Int(value *int, least, most int) {
	offset := uint64(*value) - uint64(least)
	c.Uint(&offset)
	if c.Require(least <= most && offset <= uint64(most)-uint64(least), "a count or index is out of range") {
		*value = least + int(offset)
	}
}

// Bool codes a flag.
func (c *Codec) Bool(value *bool) {
	bit := 0
	if *value {
		bit = 1
	}
	c.Int(&bit, 0, 1)
	*value = bit == 1
}

// Float codes any number but NaN, exactly.
func (c *Codec) Float(value *float64) {
	if !c.loading {
		c.data = binary.LittleEndian.AppendUint64(c.data, math.Float64bits(*value))
	} else if c.Require(len(c.data) >= 8, cutShort) {
		*value, c.data = math.Float64frombits(binary.LittleEndian.Uint64(c.data)), c.data[8:]
	}
	c.Require(!math.IsNaN(*value), "a value is not a number")
}

// Floats codes a vector that must have that length.
func (c *Codec) Floats(values *[]float64, length int) {
	n := len(*values)
	c.Int(&n, 0, math.MaxInt)
	if !c.Require(n == length, "it belongs to a problem of another size") {
		return
	}
	if c.loading {
		if !c.Require(n <= len(c.data)/8, cutShort) {
			return
		}
		*values = make([]float64, n)
	}
	for i := range *values {
		c.Float(&(*values)[i])
	}
}

// Point codes a point, which must be one of the problem's when it is loaded.
func (c *Codec) Point(spec *problems.Spec, x *problems.Point) {
	c.Floats((*[]float64)(x), len(spec.Variables))
	if c.loading && c.err == nil {
		c.err = spec.CheckPoint(*x)
	}
}

// Generator codes a generator. Loading makes a new one.
func (c *Codec) Generator(generator **random.Generator) {
	var state []byte
	if c.loading {
		*generator = random.New(0)
	} else if c.err == nil {
		state, c.err = (*generator).MarshalBinary()
	}
	List(c, &state, func(b *byte) {
		value := int(*b)
		c.Int(&value, 0, math.MaxUint8)
		*b = byte(value)
	})
	if c.loading && c.err == nil {
		c.err = (*generator).UnmarshalBinary(state)
	}
}

// List codes a slice of any length; each codes one element.
func List[T any](c *Codec, list *[]T, each func(*T)) {
	n := len(*list)
	c.Int(&n, 0, math.MaxInt)
	if c.loading {
		*list = nil
		c.Require(n <= len(c.data), cutShort)
	}
	for i := 0; i < n && c.err == nil; i++ {
		if c.loading {
			*list = append(*list, *new(T))
		}
		each(&(*list)[i])
	}
}
