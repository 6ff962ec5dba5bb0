// Package conformance tests every algorithm of the catalogue against the contract
// of [github.com/manyfront/manyfront/algorithms.Algorithm]. It holds only tests.
package conformance
