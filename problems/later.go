package problems

import "errors"

// ErrLater says "not now". Return it from Evaluate, wrapped or as it is, when no
// point could be evaluated just then, as when no licence is free. The point waits
// and is tried again, at no cost to its retries or to the budget.
var ErrLater = errors.New("not now")
