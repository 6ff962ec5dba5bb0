package tuned

// Breeding, on the models and without them.
const (
	// The distribution indices of crossover and mutation are those usual with NSGA-II.
	CrossoverIndex, MutationIndex = 15, 20
	// These shares of the children come from each operator, and the rest from a random step. Developed.
	CrossShare, MutateShare, InterpolateShare, DifferShare = 0.4, 0.2, 0.15, 0.18
	// The reserve gives MostReserve of the parents of a front of one, and LeastReserve from about AmpleFront members. Developed.
	LeastReserve, MostReserve, AmpleFront = 0.1, 0.8, 40
	// A mutation changes one more variable with this probability, and then another. Developed.
	FurtherMutation = 0.25
	// ExtrapolateShare of the interpolations go on beyond the parent. Developed.
	ExtrapolateShare = 0.3
)

// Breeding in a system of parts. Heating.
const (
	// GraftShare of the children take parts from a mate, and LeapShare of the rest move one axis by about LeapSize.
	GraftShare, LeapShare, LeapSize = 0.3, 0.15, 0.35
	// A graft takes one more part with the first probability, and a variant has one more change with the second.
	FurtherGraft, FurtherChange = 0.4, 0.75
	// ChoiceShare of those changes go to a choice.
	ChoiceShare = 0.3
)
