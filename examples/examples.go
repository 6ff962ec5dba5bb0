// Package examples holds the examples that `manyfront init` copies.
package examples

import "embed"

// Files has a folder for each example. Which ones may change between releases.
//
//go:embed c/*.c dakota/*.py files/*.py files/*.tmpl go/*.go pymoo/*.py python/*.py python-sdk/*.py shell/*.sh
//go:embed typescript/*.ts typescript/package.json typescript/tsconfig.json */study.yaml
var Files embed.FS
