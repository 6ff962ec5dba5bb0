package breed

import (
	"slices"
	"testing"

	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/internal/bench/madeup"
	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/problems"
)

func modularBreeder(seed uint64) (*Breeder, problems.Point) {
	b := &Breeder{Geometry: NewGeometry(madeup.Modular(6).Spec()), RNG: random.New(seed), Front: &front.Front{}}
	x := b.Sample(b.RNG)
	b.Front.Add(&front.Design{Point: x, Place: b.Place(x), Objectives: []float64{0, 0}})
	return b, x
}

func TestVariantsShareOneSwitch(t *testing.T) {
	for seed := range uint64(50) {
		b, parent := modularBreeder(seed)
		variants := b.Variants(20)
		shared := slices.Clone(b.Choices)
		for _, x := range variants {
			shared = slices.DeleteFunc(shared, func(i int) bool { return x[i] == parent[i] })
			canonical := slices.Clone(x)
			if b.Canonicalize(canonical); !slices.Equal(x, canonical) {
				t.Errorf("seed %d: %v is not canonical", seed, x)
			}
		}
		if len(variants) != 20 || len(shared) != 1 {
			t.Errorf("seed %d: %d variants all differ from their parent in the choices %v", seed, len(variants), shared)
		}
	}
}

func TestAGraftedPartKeepsItsSizeAndSetting(t *testing.T) {
	grafted := 0
	for seed := range uint64(100) {
		b, parent := modularBreeder(seed)
		mate := b.Sample(b.RNG)
		child := b.graft(parent, mate)
		for _, i := range b.Choices {
			if parent[i] == 0 && child[i] == 1 {
				if grafted++; !slices.Equal(child[i:i+3], mate[i:i+3]) {
					t.Errorf("seed %d: the mate's part %v became %v", seed, mate[i:i+3], child[i:i+3])
				}
			}
		}
	}
	if grafted == 0 {
		t.Error("no part was grafted")
	}
}
