// Package embedded receives the files that `manyfront init` copies. Only a package
// in their own folder can embed them, and a name exported there would be public.
package embedded

import "embed"

// Examples has a folder for each example, once package examples is imported.
var Examples embed.FS
