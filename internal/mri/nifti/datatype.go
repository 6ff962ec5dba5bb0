package nifti

import (
	"encoding/binary"
	"math"
)

// A datatype decodes one little-endian number.
type datatype struct {
	size   int
	decode func([]byte) float64
}

var (
	le = binary.LittleEndian

	uint8s   = datatype{1, func(b []byte) float64 { return float64(b[0]) }}
	int16s   = datatype{2, func(b []byte) float64 { return float64(int16(le.Uint16(b))) }}
	int32s   = datatype{4, func(b []byte) float64 { return float64(int32(le.Uint32(b))) }}
	int64s   = datatype{8, func(b []byte) float64 { return float64(int64(le.Uint64(b))) }}
	float32s = datatype{4, func(b []byte) float64 { return float64(math.Float32frombits(le.Uint32(b))) }}
	float64s = datatype{8, func(b []byte) float64 { return math.Float64frombits(le.Uint64(b)) }}
)

const uint8Code, uint16Code = 2, 512

// datatypes holds the types of voxel by their code in a header.
var datatypes = map[int]datatype{
	uint8Code:  uint8s,
	4:          int16s,
	8:          int32s,
	16:         float32s,
	64:         float64s,
	256:        {1, func(b []byte) float64 { return float64(int8(b[0])) }},
	uint16Code: {2, func(b []byte) float64 { return float64(le.Uint16(b)) }},
	768:        {4, func(b []byte) float64 { return float64(le.Uint32(b)) }},
	1024:       int64s,
	1280:       {8, func(b []byte) float64 { return float64(le.Uint64(b)) }},
}
