package cohort

import (
	"crypto/sha256"
	"fmt"
	"math"
	"runtime"
	"slices"

	"github.com/manyfront/manyfront/internal/mri/boxes"
	"github.com/manyfront/manyfront/internal/mri/csf"
	"github.com/manyfront/manyfront/internal/mri/volume"
)

// A Method says how to get from a subject's file names to its fluid.
type Method struct {
	// Read is called from several goroutines.
	Read func(name string) (*volume.Volume, error)
	Find csf.Finder
	// NeedsMask is set where an image does not show the outline of the cranium.
	NeedsMask bool
}

// A scan is what is kept of a subject's files.
type scan struct {
	Subject
	fluid       *boxes.Map
	voxelVolume float64
	// content is the shape of the image's positive voxels, whatever the mask says.
	cranium, content outline
	digest           [sha256.Size]byte
	sketch           []float64
	description      string
	oriented, dry    bool
}

// A loader reads the mask that several subjects share only once.
type loader struct {
	Method
	masks map[string]*volume.Region
}

func newLoader(method Method, subjects []Subject) (*loader, error) {
	l := &loader{method, map[string]*volume.Region{}}
	uses := map[string]int{}
	for _, subject := range subjects {
		if subject.Mask == "" && method.NeedsMask {
			return nil, fmt.Errorf("%s needs a cranial mask, as this kind of image has no outline; give a mask column or the mask option", subject.Image)
		}
		// Only a mask that much of the cohort uses is worth its memory.
		if uses[subject.Mask]++; subject.Mask != "" && uses[subject.Mask] == 2+len(subjects)/8 {
			mask, err := l.mask(subject.Mask)
			if err != nil {
				return nil, err
			}
			l.masks[subject.Mask] = mask
		}
	}
	return l, nil
}

// mask takes the positive voxels, or those above one half if none exceeds 1.
func (l *loader) mask(name string) (*volume.Region, error) {
	if mask, ok := l.masks[name]; ok {
		return mask, nil
	}
	image, err := l.Read(name)
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(image.Values, func(value float32) bool { return value > 1.25 }) {
		return image.Above(0), nil
	}
	return image.Above(0.5), nil
}

func (l *loader) scan(subject Subject) (*scan, error) {
	// Left to itself, the collector would let the voxels of scans that are done
	// with grow as large as the whole cohort.
	const large = 1 << 20
	image, err := l.Read(subject.Image)
	if err != nil {
		return nil, err
	}
	if image.Len() > large {
		defer runtime.GC()
	}
	s := &scan{Subject: subject, voxelVolume: image.VoxelVolume(), description: image.Description, oriented: image.Oriented}
	cranium := image.Above(0)
	s.content = newOutline(cranium)
	if subject.Mask == "" {
		cranium.FillHoles()
	} else {
		mask, err := l.mask(subject.Mask)
		if err != nil {
			return nil, err
		}
		cranium.Inside = volume.Resample(mask.Inside, &mask.Grid, &image.Grid)
	}
	if s.cranium = newOutline(cranium); s.cranium.Volume == 0 {
		if subject.Mask == "" {
			return nil, fmt.Errorf("%s has no positive voxel; replace it, or remove its row", subject.Image)
		}
		return nil, fmt.Errorf("the mask %s covers no voxel of %s; check that it is not empty, and align the two", subject.Mask, subject.Image)
	}
	fluid, err := l.Find(image.Values, cranium.Inside)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", subject.Image, err)
	}
	s.fluid, s.dry = boxes.Pack(image.Grid, fluid), slices.Max(fluid) == 0
	s.sketch = sketch(&image.Grid, &s.cranium, fluid)
	s.digest = digest(&image.Grid, &s.cranium.Shape, fluid)
	return s, nil
}

func digest(grid *volume.Grid, cranium *volume.Shape, fluid []uint8) [sha256.Size]byte {
	hash := sha256.New()
	fmt.Fprintln(hash, grid.Size)
	measures := slices.Concat(grid.Affine[0][:], grid.Affine[1][:], grid.Affine[2][:], cranium.Bounds.Min[:], cranium.Bounds.Max[:])
	for _, measure := range append(measures, cranium.Volume) {
		// Processors round the last bits differently.
		fmt.Fprintln(hash, int64(math.Round(measure*1e4)))
	}
	hash.Write(fluid)
	return [sha256.Size]byte(hash.Sum(nil))
}
