package snapshot

import (
	"encoding/binary"
	"hash/crc32"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/problems"
)

var (
	format = Format{Name: "test", Version: 2}
	spec   = problems.Spec{Variables: []problems.Variable{{Name: "x", Kind: problems.Real, Max: 1}}}
)

type state struct {
	rng    *random.Generator
	index  int
	flag   bool
	value  float64
	points []problems.Point
}

func (s *state) code(c *Codec) {
	c.Generator(&s.rng)
	c.Int(&s.index, -1, 5)
	c.Bool(&s.flag)
	c.Float(&s.value)
	List(c, &s.points, func(x *problems.Point) { c.Point(&spec, x) })
}

func saved(tb testing.TB, points ...problems.Point) (*state, []byte) {
	s := &state{random.New(1), -1, true, math.Inf(1), points}
	data, err := format.Save(s.code)
	if err != nil {
		tb.Fatal(err)
	}
	return s, data
}

func TestRoundTrip(t *testing.T) {
	want, data := saved(t, problems.Point{0.1}, problems.Point{1})
	got := new(state)
	if err := format.Load(data, got.code); err != nil || !reflect.DeepEqual(got, want) {
		t.Fatalf("got %+v (%v), want %+v", got, err, want)
	}
}

func TestRefusals(t *testing.T) {
	_, data := saved(t)
	_, outside := saved(t, problems.Point{2})
	for want, err := range map[string]error{
		"not in layout 3":          Format{"test", 3}.Load(data, new(state).code),
		"checksum":                 format.Load(data[:len(data)-1], new(state).code),
		"longer than its contents": format.Load(data, func(*Codec) {}),
		`variable "x" is 2`:        format.Load(outside, new(state).code),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

// The checksum is made to fit, so that the input reaches the codec.
func FuzzLoad(f *testing.F) {
	_, data := saved(f, problems.Point{0.5})
	f.Add(data[:len(data)-checksumBytes])
	f.Fuzz(func(t *testing.T, body []byte) {
		var s state
		if format.Load(binary.LittleEndian.AppendUint32(body, crc32.ChecksumIEEE(body)), s.code) != nil {
			return
		}
		if _, err := format.Save(s.code); err != nil {
			t.Fatalf("a loaded state cannot be saved: %v", err)
		}
	})
}
