package nifti

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/testing/testkit"
)

// A reading is what NiBabel found in a file.
type reading struct {
	Shape         []int
	Affine        [4][4]float64
	NaNs          int `json:"nan_count"`
	Sum, Min, Max float64
	Voxels        []struct {
		Index []int
		Value *float64
	}
}

func near(got, want, tolerance float64) bool {
	return math.Abs(got-want) <= tolerance*max(1, math.Abs(want))
}

func TestAgreesWithNiBabel(t *testing.T) {
	dir := testkit.Shared(t, "data/nifti")
	var readings map[string]reading
	if err := json.Unmarshal(contents(t, filepath.Join(dir, "expected.json")), &readings); err != nil || len(readings) == 0 {
		t.Fatalf("no readings: %v", err)
	}
	for name, want := range readings {
		t.Run(name, func(t *testing.T) { want.check(t, filepath.Join(dir, name)) })
	}
	t.Run("a gzipped pair, named by its voxels", func(t *testing.T) {
		stem := filepath.Join(t.TempDir(), "pair")
		for _, ending := range []string{".hdr", ".img"} {
			save(t, stem+ending+".gz", packed(contents(t, filepath.Join(dir, "derived_pair"+ending))))
		}
		readings["derived_pair.hdr"].check(t, stem+".img.gz")
	})
}

func (want reading) check(t *testing.T, path string) {
	image, err := Read(path)
	if err != nil || !slices.Equal(image.Shape, want.Shape) {
		t.Fatalf("got %v; want the shape %v", err, want.Shape)
	}
	for row := range 3 {
		if !slices.EqualFunc(image.Affine[row][:], want.Affine[row][:], func(a, b float64) bool { return near(a, b, 1e-6) }) {
			t.Errorf("affine %v, want %v", image.Affine[row], want.Affine[row])
		}
	}
	got := reading{Min: math.Inf(1), Max: math.Inf(-1)}
	for i := range image.Len() {
		if value := image.At(i); math.IsNaN(value) {
			got.NaNs++
		} else {
			got.Sum, got.Min, got.Max = got.Sum+value, min(got.Min, value), max(got.Max, value)
		}
	}
	if got.NaNs != want.NaNs || !near(got.Sum, want.Sum, 1e-10) || !near(got.Min, want.Min, 1e-12) || !near(got.Max, want.Max, 1e-12) {
		t.Errorf("got %+v, want %+v", got, want)
	}
	for _, voxel := range want.Voxels {
		i := 0
		for axis, index := range slices.Backward(voxel.Index) {
			i = i*want.Shape[axis] + index
		}
		if value := image.At(i); voxel.Value == nil && !math.IsNaN(value) || voxel.Value != nil && !near(value, *voxel.Value, 1e-12) {
			t.Errorf("voxel %v is %g", voxel.Index, value)
		}
	}
}

func contents(tb testing.TB, path string) []byte {
	tb.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

func save(t *testing.T, path string, data []byte) string {
	t.Helper()
	if err := os.WriteFile(path, data, 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func packed(data []byte) []byte {
	var file bytes.Buffer
	w := gzip.NewWriter(&file)
	_, _ = w.Write(data) // A bytes.Buffer cannot fail.
	w.Close()
	return file.Bytes()
}

var sampleHeader = Header{Shape: []int{2, 2, 2}, Affine: [3][4]float64{{0, -2, 0, 5}, {3, 0, 0, 6}, {0, 0, 4, 7}}, Description: "a cube"}

// sample returns an unpacked file of eight bytes, with others put at some offsets.
func sample(tb testing.TB, changes map[int]string) []byte {
	tb.Helper()
	var file bytes.Buffer
	if err := Write(&file, &sampleHeader, []uint8{1, 2, 3, 4, 5, 6, 7, 8}); err != nil {
		tb.Fatal(err)
	}
	unpacked, err := gzip.NewReader(&file)
	if err != nil {
		tb.Fatal(err)
	}
	data, err := io.ReadAll(unpacked)
	if err != nil {
		tb.Fatal(err)
	}
	for offset, text := range changes {
		copy(data[offset:], text)
	}
	return data
}

func TestWrittenImageIsReadBack(t *testing.T) {
	image, err := Read(save(t, filepath.Join(t.TempDir(), "a.nii"), sample(t, nil)))
	if err != nil || image.Affine != sampleHeader.Affine || image.Description != "a cube" || !image.Oriented ||
		!slices.Equal(image.Values(), []float32{1, 2, 3, 4, 5, 6, 7, 8}) {
		t.Errorf("got %+v, %v", image, err)
	}
}

func TestEveryTypeOfVoxel(t *testing.T) {
	ones := strings.Repeat("\xff", 8)
	for code, c := range map[uint16]struct {
		bytes string
		want  float64
	}{
		2: {ones, 255}, 256: {ones, -1}, 4: {ones, -1}, 512: {ones, 65535}, 8: {ones, -1}, 768: {ones, 1<<32 - 1},
		1024: {ones, -1}, 1280: {ones, 1 << 64}, 16: {"\x00\x00\xc0\x3f", 1.5}, 64: {"\x00\x00\x00\x00\x00\x00\xf8\x3f", 1.5},
	} {
		file := sample(t, map[int]string{40: "\x01\x00\x01\x00", 70: string(le.AppendUint16(nil, code)), 352: c.bytes})
		image, err := Read(save(t, filepath.Join(t.TempDir(), "a.nii"), file))
		if err != nil || image.At(0) != c.want {
			t.Errorf("type %d: %v, %v", code, image, err)
		}
	}
}

func TestAnalyzeTakesTheOriginOfSPM(t *testing.T) {
	stem := filepath.Join(t.TempDir(), "a")
	save(t, stem+".img", []byte("\x1f\x8b345678"))
	header := sample(t, map[int]string{108: "\x00\x00\x00\x00", 253: "\x02\x00\x01\x00\x02\x00", 344: "\x00\x00\x00\x00"})
	image, err := Read(save(t, stem+".hdr", header[:348]))
	if want := [3][4]float64{{-3, 0, 0, 3}, {0, 2, 0, 0}, {0, 0, 4, -4}}; err != nil || image.Affine != want || image.Oriented {
		t.Errorf("got %+v, %v", image, err)
	}
}

func TestBadFilesAreRefusedByName(t *testing.T) {
	good := sample(t, nil)
	wrongSum := packed(good)
	wrongSum[len(wrongSum)-6]++
	large := sample(t, map[int]string{42: "\x00\x02\x00\x02\x00\x02"})
	for _, c := range []struct {
		name  string
		data  []byte
		fault string
	}{
		{"empty.nii", nil, "truncated"},
		{"text.nii", []byte("image,age\n"), "not a NIfTI"},
		{"header.nii", good[:200], "truncated"},
		{"voxels.nii", good[:len(good)-1], "truncated"},
		{"voxels.nii.gz", packed(good[:len(good)-1]), "truncated"},
		{"stream.nii.gz", packed(good)[:60], "truncated"},
		{"sum.nii.gz", wrongSum, "checksum"},
		{"promise.nii.gz", packed(large), "promises 134217728 bytes"},
		{"huge.nii", sample(t, map[int]string{42: "\xff\x7f\xff\x7f\xff\x7f"}), "too large"},
		{"negative.nii", sample(t, map[int]string{44: "\xff\xff"}), "dimension 2 has the length -1"},
		{"colour.nii", sample(t, map[int]string{70: "\x80\x00"}), "type code 128"},
		{"offset.nii", sample(t, map[int]string{108: "\xff\xff\xff\x7f"}), "start at byte NaN"},
		{"affine.nii", sample(t, map[int]string{280: "\xff\xff\xff\x7f"}), "not finite"},
		{"alone.hdr", sample(t, map[int]string{344: "ni1"}), "half of a pair"},
		{"misnamed.nii", sample(t, map[int]string{344: "ni1"}), "name it .hdr"},
	} {
		_, err := Read(save(t, filepath.Join(t.TempDir(), c.name), c.data))
		if err == nil || !strings.Contains(err.Error(), c.name) || !strings.Contains(err.Error(), c.fault) {
			t.Errorf("%s: %v, want %q", c.name, err, c.fault)
		}
	}
}

func FuzzRead(f *testing.F) {
	second := make([]byte, 545)
	for offset, text := range map[int]string{0: "\x1c\x02\x00\x00n+2\x00", 12: "\x02", 16: "\x01", 24: "\x01", 344: "\x01"} {
		copy(second[offset:], text)
	}
	for _, seed := range [][]byte{
		sample(f, nil), packed(sample(f, nil)), second,
		testkit.Must(os.ReadFile("testdata/float32.mgh")),
		sample(f, map[int]string{252: "\x01\x00\x00\x00"}), sample(f, map[int]string{108: "\x00\x00\x00\x00", 344: "\x00"}),
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := newSource(io.NopCloser(bytes.NewReader(data)), int64(len(data)), true)
		if err != nil {
			return
		}
		header, err := readHeader(file)
		if err != nil {
			return
		}
		image, err := readVoxels(header, file)
		if err != nil {
			return
		}
		voxels := 1
		for _, length := range image.Shape {
			voxels *= length
		}
		if got := len(image.Values()); got != voxels || got > maxCompression*len(data) {
			t.Errorf("%d bytes gave %d voxels of the shape %v", len(data), got, image.Shape)
		}
	})
}
