package nifti

import (
	"compress/gzip"
	"errors"
	"io"
	"math"
)

// extensionFlagBytes lie between the header and the voxels of a single file.
const extensionFlagBytes = 4

// Write writes bytes as a gzipped NIfTI-1 image, with the header's shape, affine and description.
func Write(w io.Writer, h *Header, voxels []uint8) error {
	const bitpixOffset, millimetre, aligned = 72, 2, 2
	v := &version1
	b := make([]byte, v.size+extensionFlagBytes)
	short := func(offset, index, value int) { le.PutUint16(b[offset+2*index:], uint16(value)) }
	single := func(f field, index int, value float64) {
		le.PutUint32(b[f.offset+4*index:], math.Float32bits(float32(value)))
	}
	le.PutUint32(b, uint32(v.size))
	short(v.dim.offset, 0, len(h.Shape))
	for axis := range 7 {
		short(v.dim.offset, axis+1, 1)
	}
	for axis, length := range h.Shape {
		short(v.dim.offset, axis+1, length)
	}
	short(v.datatype.offset, 0, uint8Code)
	short(bitpixOffset, 0, 8)
	short(v.codes.offset, 1, aligned)
	single(v.pixdim, 0, 1)
	for axis := range 3 {
		single(v.pixdim, axis+1, math.Hypot(h.Affine[0][axis], math.Hypot(h.Affine[1][axis], h.Affine[2][axis])))
	}
	for i := range 12 {
		single(v.sform, i, h.Affine[i/4][i%4])
	}
	single(v.voxOffset, 0, float64(len(b)))
	single(v.scaling, 0, 1)
	b[v.units.offset] = millimetre
	copy(b[v.description:][:descriptionBytes-1], h.Description)
	copy(b[v.magic:], "n+1")

	packed, _ := gzip.NewWriterLevel(w, gzip.BestSpeed) // The level is valid.
	_, headerErr := packed.Write(b)
	_, voxelErr := packed.Write(voxels)
	return errors.Join(headerErr, voxelErr, packed.Close())
}
