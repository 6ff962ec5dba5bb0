// Package embedded receives the files that `manyfront init` copies. Only a package
// in their own folders can embed them, and a name exported there would be public.
package embedded

import "embed"

var (
	// Examples has a folder for each example, once package examples is imported.
	Examples embed.FS
	// Proto is the text of evaluator.proto, once its Go package is imported.
	Proto string
)
