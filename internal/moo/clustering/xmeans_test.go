package clustering

import (
	"math"
	"slices"
	"testing"

	"github.com/manyfront/manyfront/internal/moo/random"
)

func TestBICOfAWorkedExample(t *testing.T) {
	// The points (0,0), (2,0), (10,0) and (12,0).
	// Whole: σ² = 104/6, so -4·ln(2πσ²) - 3 - 1.5·ln 4.
	// In pairs: σ² = 1, so 4·ln(1/2) - 4·ln(2π) - 2 - 3·ln 4.
	if whole, pairs := bic(2, 104, 4), bic(2, 4, 2, 2); math.Abs(whole+23.84148) > 1e-4 || math.Abs(pairs+16.28298) > 1e-4 {
		t.Errorf("got %v and %v, want -23.84148 and -16.28298", whole, pairs)
	}
}

func TestBICIsAPenalisedGaussianLikelihood(t *testing.T) {
	const width = 3
	rng, sizes := random.New(1), []int{150, 7}
	var errors []float64
	total, want := 0.0, -2*(width+1)/2*math.Log(157)
	for _, size := range sizes {
		want += float64(size) * math.Log(float64(size)/157)
		for range size * width {
			e := rng.NormFloat64()
			errors, total = append(errors, e), total+e*e
		}
	}
	variance := total / (width * (157 - 2))
	for _, e := range errors {
		want += math.Log(math.Exp(-e*e/2/variance) / math.Sqrt(2*math.Pi*variance))
	}
	if got := bic(width, total, sizes...); !near(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// medianCount clusters 21 samples of 100 points in the plane.
func medianCount(point func(rng *random.Generator, i int) (x, y float64)) int {
	var means Means
	var counts []int
	for seed := range uint64(21) {
		rng := random.New(seed)
		var points []float64
		for i := range 100 {
			x, y := point(rng, i)
			points = append(points, x, y)
		}
		_, count := means.XMeans(rng, points, 2)
		counts = append(counts, count)
	}
	slices.Sort(counts)
	return counts[len(counts)/2]
}

func TestXMeansCountsBlobs(t *testing.T) {
	corners := [][2]float64{{0, 0}, {30, 5}, {100, 90}, {110, 130}}
	for _, want := range []int{1, 2, 4} {
		got := medianCount(func(rng *random.Generator, i int) (x, y float64) {
			return corners[i%want][0] + rng.NormFloat64(), corners[i%want][1] + rng.NormFloat64()
		})
		if got != want {
			t.Errorf("%d clusters in %d blobs", got, want)
		}
	}
}

func TestXMeansShattersACurve(t *testing.T) {
	// Halving a line in the plane gains about R·ln 2, which nearly always beats the penalty.
	got := medianCount(func(rng *random.Generator, _ int) (x, y float64) {
		x = rng.Float64()
		return x, 1 - math.Sqrt(x)
	})
	if got < 48 || got > 66 {
		t.Errorf("%d clusters, want 48 to 66", got)
	}
}

func TestDegenerateClusters(t *testing.T) {
	var means Means
	for _, c := range []struct {
		points         []float64
		xMeans, kMeans int
	}{
		{[]float64{5}, 1, 1},
		{[]float64{0, 100}, 1, 2},
		{[]float64{0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1}, 1, 1},
		{[]float64{0, 9, 0, 9, 0, 9}, 2, 2},
	} {
		_, x := means.XMeans(random.New(1), c.points, 1)
		if _, k := means.KMeans(random.New(1), c.points, 1, 4); x != c.xMeans || k != c.kMeans {
			t.Errorf("%v: %d and %d clusters, want %d and %d", c.points, x, k, c.xMeans, c.kMeans)
		}
	}
}

func TestEveryPointEndsAtItsNearestCentroid(t *testing.T) {
	var means Means
	for seed := range uint64(60) {
		rng := random.New(seed)
		width := 1 + rng.IntN(5)
		points := make([]float64, width*(1+rng.IntN(120)))
		for i := range points {
			points[i] = math.Round(20 * rng.ExpFloat64())
		}
		labels, count := means.XMeans(rng, points, width)
		checkSettled(t, points, labels, count)
		labels, count = means.KMeans(rng, points, width, 1+rng.IntN(30))
		checkSettled(t, points, labels, count)
	}
}

func checkSettled(t *testing.T, points []float64, labels []int, count int) {
	t.Helper()
	width := len(points) / len(labels)
	centroids := make([][]float64, count)
	for label := range centroids {
		centroids[label] = make([]float64, width)
		size := 0
		for i := range labels {
			if labels[i] == label {
				add(centroids[label], points[i*width:])
				size++
			}
		}
		if size == 0 {
			t.Fatalf("cluster %d is empty", label)
		}
		divide(centroids[label], size)
	}
	for i, label := range labels {
		point := row(points, width, i)
		if best := Nearest(centroids, point); !near(SquaredDistance(point, centroids[best]), SquaredDistance(point, centroids[label])) {
			t.Fatalf("point %d is in cluster %d, but nearer to %d", i, label, best)
		}
	}
}

func TestMatchAndGather(t *testing.T) {
	var matcher Matcher
	labels, sizes := matcher.Match([]float64{1, 0, 0, 1, 1, math.Copysign(0, -1), 2, 2, 0, 1, 1, 0}, 2)
	order, ends := Gather(nil, nil, labels, len(sizes))
	if got, want := slices.Concat(labels, sizes, order, ends), []int{0, 1, 0, 2, 1, 0, 3, 2, 1, 0, 2, 5, 1, 4, 3, 3, 5, 6}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
