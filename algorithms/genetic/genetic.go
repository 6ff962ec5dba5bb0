// Package genetic holds the settings that NSGA-II, SPEA2, PESA-II, PAES and MOCS
// embed in their options. Each of those packages gives its own defaults.
package genetic

// Options are the settings that the generational algorithms share.
type Options struct {
	Population     int      `yaml:"population" doc:"The number of parents that are kept."`
	Children       int      `yaml:"children" doc:"The number of children in a generation; 0 means as many as the population."`
	Crossover      *float64 `yaml:"crossover" doc:"The probability that two parents are crossed; by default 0.9, or 0.7 with coding: gray."`
	CrossoverIndex float64  `yaml:"crossover_index" doc:"The distribution index of real-coded crossover; a greater one keeps children nearer to their parents."`
	Genetics       `yaml:",inline"`
}

// Genetics are the settings of coding and mutation.
type Genetics struct {
	Mutation      float64 `yaml:"mutation" doc:"The mean number of variables, or with coding: gray of bits, mutated in a child, up to half of them."`
	MutationIndex float64 `yaml:"mutation_index" doc:"The distribution index of real-coded mutation; a greater one takes smaller steps."`
	Coding        string  `yaml:"coding" enum:"real,gray" doc:"Whether variables are bred as numbers, or as Gray-coded bit strings with uniform crossover."`
	Bits          int     `yaml:"bits" doc:"The bits of each real variable with coding: gray."`
}
