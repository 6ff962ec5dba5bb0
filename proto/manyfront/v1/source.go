package manyfrontv1

import _ "embed" // for go:embed

// Source is the text of evaluator.proto, for plug-ins in other languages.
//
//go:embed evaluator.proto
var Source string
