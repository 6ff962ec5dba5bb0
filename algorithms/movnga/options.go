package movnga

import (
	"cmp"

	"github.com/manyfront/manyfront/internal/study/options"
)

const (
	// Finding a mate takes time in proportion to the population, or worse.
	maxPopulation = 10_000
	maxCount      = 100_000_000

	voronoiMating       = "voronoi"
	randomMating        = "random"
	simplePatricide     = "simple"
	preservingPatricide = "child-preserving"
)

// Options are the settings of MOVNGA. Start from [Defaults].
type Options struct {
	Population     int     `yaml:"population" doc:"The size of the primary population."`
	Generations    int     `yaml:"generations" doc:"Above 0, ends the run after this many matings for each member of the population."`
	Mating         string  `yaml:"mating" enum:"voronoi,random" doc:"Where a mate comes from: the Voronoi neighbours, or the whole population."`
	Patricide      string  `yaml:"patricide" enum:"simple,child-preserving" doc:"How children replace parents: first come, first served, or so that most children survive."`
	SecondPass     bool    `yaml:"second_pass" doc:"Breeds a pair again by mutation when its crossover replaced neither parent."`
	ExtractionAge  int     `yaml:"extraction_age" doc:"A member that outlives more matings than this is extracted, and an immigrant takes its place."`
	ValleyTest     bool    `yaml:"valley_test" doc:"With one objective, keeps the best point of each valley, in place of the best point alone."`
	Accuracy       float64 `yaml:"accuracy" doc:"Extracted points this near, as a share of the bounds, count as one."`
	Cloning        float64 `yaml:"cloning" doc:"The initial probability that a pair breeds by mutation alone."`
	HeaderMutation float64 `yaml:"header_mutation" doc:"The initial probability that a crossed child's header is mutated."`
	Mutation       float64 `yaml:"mutation" doc:"The initial probability that a crossed child's position is mutated."`
	Step           float64 `yaml:"step" doc:"The initial longest shift of a variable, as a share of its bounds."`
	HeaderStep     float64 `yaml:"header_step" doc:"The initial longest shift of a header field; 0 turns self-adaptation off."`
}

// Defaults returns the paper's settings: 100 members, Voronoi mating, simple
// patricide with a second pass, extraction beyond the age of 5, the valley test,
// and the header (0.5, 0.5, 0.2, 0.1, 0.1). Only equal points count as one, and
// there is no limit on generations.
func Defaults() Options {
	return Options{
		Population: 100, Mating: voronoiMating, Patricide: simplePatricide, SecondPass: true,
		ExtractionAge: 5, ValleyTest: true,
		Cloning: 0.5, HeaderMutation: 0.5, Mutation: 0.2, Step: 0.1, HeaderStep: 0.1,
	}
}

func (o Options) validate() error {
	return cmp.Or(
		options.InRange("population", o.Population, 2, maxPopulation),
		options.InRange("generations", o.Generations, 0, maxCount),
		options.Either("mating", o.Mating, voronoiMating, randomMating),
		options.Either("patricide", o.Patricide, simplePatricide, preservingPatricide),
		options.InRange("extraction_age", o.ExtractionAge, 0, maxCount),
		options.InRange("accuracy", o.Accuracy, 0, 1),
		options.InRange("cloning", o.Cloning, 0, 1),
		options.InRange("header_mutation", o.HeaderMutation, 0, 1),
		options.InRange("mutation", o.Mutation, 0, 1),
		options.InRange("step", o.Step, 0, 1),
		options.InRange("header_step", o.HeaderStep, 0, 1),
	)
}

func (o Options) header() header {
	return header{
		cloning: o.Cloning, headerMutation: o.HeaderMutation, pointMutation: o.Mutation,
		pointStep: o.Step, headerStep: o.HeaderStep,
	}
}
