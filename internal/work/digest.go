package work

import (
	"encoding/binary"
	"math"

	"github.com/manyfront/manyfront/problems"
)

// A Digest ties an attempt to its point, which an id cannot: copies of a run give
// the same ids to different points. Zero stands for none.
type Digest uint64

// DigestOf is the same on every machine and in every release.
func DigestOf(point problems.Point) Digest {
	var sum uint64
	for _, value := range point {
		// One step of SplitMix64 (Steele, Lea and Flood, 2014) for each value.
		sum = (sum ^ math.Float64bits(value)) + 0x9e3779b97f4a7c15
		sum = (sum ^ sum>>30) * 0xbf58476d1ce4e5b9
		sum = (sum ^ sum>>27) * 0x94d049bb133111eb
		sum ^= sum >> 31
	}
	return Digest(max(sum, 1))
}

// PointKey is equal for equal points and for no others, so it can key a map.
func PointKey(point problems.Point) string {
	key := make([]byte, 0, 8*len(point))
	for _, value := range point {
		key = binary.LittleEndian.AppendUint64(key, math.Float64bits(value+0)) // -0 + 0 is 0
	}
	return string(key)
}
