// Package multistart holds the account of a search for local fronts by repeated descents,
// and says from it whether more descents are likely to find more.
package multistart

// An Account says how a search for local fronts has gone.
type Account struct {
	// Descents counts those that have ended. Of them, New ended at a front that was not yet
	// known, and Known at or on the way to one that was. The rest ended too far behind, or got stuck.
	Descents int `json:"descents"`
	New      int `json:"new"`
	Known    int `json:"known"`
	// SinceNew counts the descents since the last of the new.
	SinceNew int `json:"since_new"`
	// Dismissed counts the starts that got no descent, since no ridge parted them from a better design.
	Dismissed int `json:"dismissed"`
	// Idle names the variables that made next to no difference wherever they were tried.
	Idle []string `json:"idle,omitempty"`
}

// An Accountant is an algorithm that searches by descents.
type Accountant interface {
	// Account returns nil if the problem or the options rule descents out. It must not change what happens later.
	Account() *Account
}

// An Outlook says whether more descents are likely to find another front.
type Outlook int

const (
	// Untold means that too few descents have reached a front to tell.
	Untold Outlook = iota
	// Likely means that most descents were still finding new fronts.
	Likely
	// Possible lies between.
	Possible
	// Unlikely means that descents kept coming back to the known fronts.
	Unlikely
)

const (
	// The shares of starts that lead to unknown fronts, above which more are likely and below which they are unlikely.
	likelyShare, unlikelyShare = 0.3, 0.1
	// A dismissed start is weaker evidence than a descent, since a straight line may miss a low ridge.
	dismissedWeight = 0.2
)

// Outlook judges by the share of starts that are expected to lead elsewhere, once n descents have
// reached w fronts: w(w+1)/(n(n−1)) (Boender and Rinnooy Kan 1987). A front that the global search
// found counts as one descent.
func (a *Account) Outlook(fronts int) Outlook {
	w := float64(fronts)
	n := float64(max(fronts, 1+a.New)+a.Known) + dismissedWeight*float64(a.Dismissed)
	switch unseen := w * (w + 1) / (n * (n - 1)); {
	case unseen <= unlikelyShare:
		return Unlikely
	case unseen <= likelyShare:
		return Possible
	case fronts == 1 || a.New == 0:
		return Untold
	}
	return Likely
}
