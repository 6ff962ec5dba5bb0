// Package examples holds the examples that `manyfront init` copies.
package examples

import (
	"embed"
	"io/fs"
)

//go:embed c/*.c dakota/*.py files/*.py files/*.tmpl go/*.go pymoo/*.py python/*.py python-sdk/*.py shell/*.sh
//go:embed typescript/*.ts typescript/*.proto typescript/package.json typescript/tsconfig.json */study.yaml
var files embed.FS

// Files has a folder for each example. What they hold changes from release to release.
func Files() fs.FS { return files }
