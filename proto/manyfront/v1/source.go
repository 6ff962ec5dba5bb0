package manyfrontv1

import (
	_ "embed" // for go:embed

	"github.com/manyfront/manyfront/internal/study/scaffold/embedded"
)

//go:embed evaluator.proto
var source string

func init() { embedded.Proto = source }
