package nifti

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
)

// A Header describes an image.
type Header struct {
	Shape []int
	// Affine takes voxel indices to millimetres towards the subject's right, front and top.
	Affine [3][4]float64
	// Oriented is false where the file has no affine. Its first axis is then taken to run leftwards.
	Oriented    bool
	Description string

	size, voxels     int
	offset           int64
	pair, bigEndian  bool
	datatype         datatype
	slope, intercept float64
}

// A field is the place of a number, or of the first of an array.
type field struct {
	offset int
	datatype
}

// A layout places the fields of one version of the header.
type layout struct {
	size, magic, description int
	// scaling is the slope and intercept, codes those of the qform and sform, and
	// quaternion the three parts of the rotation and then the translation.
	dim, datatype, pixdim, voxOffset, scaling, units, codes, quaternion, sform field
}

var (
	// Analyze shares the fields up to scaling, which SPM keeps in two unused ones.
	version1 = layout{
		size: 348, magic: 344, description: 148,
		dim: field{40, int16s}, datatype: field{70, int16s}, pixdim: field{76, float32s},
		voxOffset: field{108, float32s}, scaling: field{112, float32s}, units: field{123, uint8s},
		codes: field{252, int16s}, quaternion: field{256, float32s}, sform: field{280, float32s},
	}
	version2 = layout{
		size: 540, magic: 4, description: 240,
		dim: field{16, int64s}, datatype: field{12, int16s}, pixdim: field{104, float64s},
		voxOffset: field{168, int64s}, scaling: field{176, float64s}, units: field{500, int32s},
		codes: field{344, int32s}, quaternion: field{352, float64s}, sform: field{400, float64s},
	}
	// analyzeOrigin is where SPM keeps the voxel at the origin, counted from 1.
	analyzeOrigin = field{253, int16s}
)

const descriptionBytes = 80

// A block is the bytes of a header.
type block struct {
	*layout
	bytes              []byte
	bigEndian, analyze bool
}

func (b *block) number(f field, index int) float64 {
	value := slices.Clone(b.bytes[f.offset+index*f.size:][:f.size])
	if b.bigEndian {
		slices.Reverse(value)
	}
	return f.decode(value)
}

func readBlock(start [4]byte, r io.Reader) (*block, error) {
	for _, version := range []*layout{&version1, &version2} {
		bigEndian := binary.BigEndian.Uint32(start[:]) == uint32(version.size)
		if !bigEndian && le.Uint32(start[:]) != uint32(version.size) {
			continue
		}
		b := &block{layout: version, bytes: make([]byte, version.size), bigEndian: bigEndian}
		if _, err := io.ReadFull(r, b.bytes[len(start):]); err != nil {
			return nil, damaged(err)
		}
		return b, nil
	}
	return nil, errors.New("this is not a NIfTI or Analyze image, nor FreeSurfer's; convert it to NIfTI")
}

func readHeader(r io.Reader) (*Header, error) {
	var start [4]byte
	if _, err := io.ReadFull(r, start[:]); err != nil {
		return nil, damaged(err)
	}
	if isMGH(start) {
		return readMGHHeader(r)
	}
	b, err := readBlock(start, r)
	if err != nil {
		return nil, err
	}
	magic := string(b.bytes[b.magic:][:4])
	single := magic == "n+1\x00" || magic == "n+2\x00"
	b.analyze = !single && magic != "ni1\x00" && magic != "ni2\x00"
	if b.analyze && b.layout == &version2 {
		return nil, damaged(fmt.Errorf("its NIfTI-2 header has the magic %q", magic))
	}
	h := &Header{size: b.size, pair: !single, bigEndian: b.bigEndian, slope: 1}
	h.Description, _, _ = strings.Cut(string(b.bytes[b.description:][:descriptionBytes]), "\x00")
	for _, step := range []func(*block) error{h.readType, h.readShape, h.readOffset, h.readAffine} {
		if err := step(b); err != nil {
			return nil, err
		}
	}
	return h, nil
}

func (h *Header) readType(b *block) error {
	code := int(b.number(b.datatype, 0))
	var known bool
	if h.datatype, known = datatypes[code]; !known {
		return fmt.Errorf("its voxels have the type code %d; save them as integers or real numbers", code)
	}
	if slope := b.number(b.scaling, 0); slope != 0 && finite(slope) {
		h.slope = slope
		if intercept := b.number(b.scaling, 1); finite(intercept) {
			h.intercept = intercept
		}
	}
	return nil
}

func (h *Header) readShape(b *block) error {
	axes := b.number(b.dim, 0)
	if axes < 1 || axes > 7 {
		return damaged(fmt.Errorf("its header gives %g dimensions", axes))
	}
	return h.setShape(b, b.dim, 1, int(axes))
}

// setShape reads the lengths of the axes, from an index of the field on.
func (h *Header) setShape(b *block, lengths field, first, axes int) error {
	voxels := 1.0
	for axis := range axes {
		length := b.number(lengths, first+axis)
		if length < 1 {
			return damaged(fmt.Errorf("its dimension %d has the length %g", axis+1, length))
		}
		voxels *= length
		h.Shape = append(h.Shape, int(min(length, maxVoxels)))
	}
	if voxels > maxVoxels || voxels*float64(h.datatype.size) > maxBytes {
		return fmt.Errorf("it is too large: its header gives %.4g voxels, and the limits are %d voxels and 1 GiB; crop or resample it",
			voxels, maxVoxels)
	}
	h.voxels = int(voxels)
	return nil
}

func (h *Header) readOffset(b *block) error {
	offset, least := b.number(b.voxOffset, 0), 0.0
	if !h.pair {
		least = float64(h.size)
		if offset == 0 {
			offset = least + extensionFlagBytes
		}
	}
	if offset >= least && offset <= maxPadding {
		h.offset = int64(offset)
		return nil
	}
	return damaged(fmt.Errorf("its voxels are said to start at byte %g", offset))
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }
