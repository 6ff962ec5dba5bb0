package auto

// NewWithout is New with some mechanisms turned off.
var NewWithout = newWithout
