package study

// MustParse lends the fixtures to tests that import a package above this one.
var MustParse = mustParse
