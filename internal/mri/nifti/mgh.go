package nifti

import (
	"fmt"
	"io"
)

// FreeSurfer's MGH format is big-endian, and .mgz is the same in gzip.
const mghHeaderBytes = 284

var (
	mghShape, mghType, mghHasAffine = field{4, int32s}, field{20, int32s}, field{28, int16s}
	// mghCosines holds the direction of each voxel axis in turn.
	mghSpacing, mghCosines, mghCentre = field{30, float32s}, field{42, float32s}, field{78, float32s}

	mghDatatypes = map[int]datatype{0: uint8s, 1: int32s, 3: float32s, 4: int16s, 10: datatypes[uint16Code]}
)

// isMGH looks for the version, 1. Newer files say in the two bytes before it what they hold.
func isMGH(start [4]byte) bool { return start[0] == 0 && start[3] == 1 }

// readMGHHeader reads what follows the version.
func readMGHHeader(r io.Reader) (*Header, error) {
	b := &block{bytes: make([]byte, mghHeaderBytes), bigEndian: true}
	if _, err := io.ReadFull(r, b.bytes[mghShape.offset:]); err != nil {
		return nil, damaged(err)
	}
	h := &Header{size: mghHeaderBytes, offset: mghHeaderBytes, bigEndian: true, slope: 1, Oriented: b.number(mghHasAffine, 0) > 0}
	code, known := int(b.number(mghType, 0)), false
	if h.datatype, known = mghDatatypes[code]; !known {
		return nil, fmt.Errorf("its voxels have the MGH type code %d; save them as integers or real numbers", code)
	}
	if err := h.setShape(b, mghShape, 0, 4); err != nil {
		return nil, err
	}
	// Without an affine, FreeSurfer takes millimetre voxels that run left, down and forwards.
	h.Affine = [3][4]float64{{-1, 0, 0}, {0, 0, 1}, {0, -1, 0}}
	for row := range 3 {
		if h.Oriented {
			h.Affine[row][3] = b.number(mghCentre, row)
		}
		for axis := range 3 {
			if h.Oriented {
				h.Affine[row][axis] = b.number(mghCosines, 3*axis+row) * b.number(mghSpacing, axis)
			}
			h.Affine[row][3] -= h.Affine[row][axis] * float64(h.Shape[axis]) / 2
		}
	}
	return h, h.scaleAffine(1)
}
