// Package examples holds the examples that `manyfront init` copies. It has no API.
package examples

import (
	"embed"

	"github.com/manyfront/manyfront/internal/study/scaffold/embedded"
)

//go:embed c/*.c dakota/*.py files/*.py files/*.tmpl go/*.go pymoo/*.py python/*.py python-sdk/*.py shell/*.sh
//go:embed typescript/*.ts typescript/*.proto typescript/package.json typescript/tsconfig.json */study.yaml
var files embed.FS

func init() { embedded.Examples = files }
