package nifti

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/num/quat"
	"gonum.org/v1/gonum/spatial/r3"
)

// readAffine prefers the sform to the qform, and that to the voxel sizes alone.
func (h *Header) readAffine(b *block) error {
	switch {
	case !b.analyze && b.number(b.codes, 1) > 0:
		for i := range 12 {
			h.Affine[i/4][i%4] = b.number(b.sform, i)
		}
		h.Oriented = true
	case !b.analyze && b.number(b.codes, 0) > 0:
		h.Affine, h.Oriented = b.qform(), true
	default:
		h.Affine = b.centred(h.Shape)
	}
	return h.scaleAffine(b.millimetres())
}

func (h *Header) scaleAffine(unit float64) error {
	for i := range 12 {
		if h.Affine[i/4][i%4] *= unit; !finite(h.Affine[i/4][i%4]) {
			return damaged(errors.New("its affine is not finite"))
		}
	}
	return nil
}

func (b *block) voxelSize(axis int) float64 {
	if size := math.Abs(b.number(b.pixdim, axis+1)); size != 0 {
		return size
	}
	return 1
}

// millimetres returns the length of the file's unit.
func (b *block) millimetres() float64 {
	const metre, micron, spaceBits = 1, 3, 7
	switch code := int(b.number(b.units, 0)) & spaceBits; {
	case !b.analyze && code == metre:
		return 1e3
	case !b.analyze && code == micron:
		return 1e-3
	default:
		return 1
	}
}

func (b *block) qform() (affine [3][4]float64) {
	q := quat.Number{Imag: b.number(b.quaternion, 0), Jmag: b.number(b.quaternion, 1), Kmag: b.number(b.quaternion, 2)}
	q.Real = math.Sqrt(max(0, 1-q.Imag*q.Imag-q.Jmag*q.Jmag-q.Kmag*q.Kmag))
	rotation := r3.Rotation(quat.Scale(1/quat.Abs(q), q)).Mat()
	scales := [3]float64{b.voxelSize(0), b.voxelSize(1), b.voxelSize(2)}
	if b.number(b.pixdim, 0) < 0 {
		scales[2] = -scales[2]
	}
	for row := range 3 {
		for axis, scale := range scales {
			affine[row][axis] = rotation.At(row, axis) * scale
		}
		affine[row][3] = b.number(b.quaternion, 3+row)
	}
	return affine
}

// centred is the affine of a file that has none.
func (b *block) centred(shape []int) (affine [3][4]float64) {
	var centre, stated [3]float64
	given, plausible := false, b.analyze
	for axis, length := range shape[:min(3, len(shape))] {
		centre[axis] = float64(length-1) / 2
		origin := b.number(analyzeOrigin, axis)
		stated[axis] = origin - 1
		given = given || origin != 0
		plausible = plausible && origin > -float64(length) && origin < 2*float64(length)
	}
	if given && plausible {
		centre = stated
	}
	for axis, sign := range [3]float64{-1, 1, 1} {
		affine[axis][axis] = sign * b.voxelSize(axis)
		affine[axis][3] = -centre[axis] * affine[axis][axis]
	}
	return affine
}
