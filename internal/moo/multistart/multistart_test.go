package multistart

import "testing"

func TestOutlook(t *testing.T) {
	for name, c := range map[string]struct {
		account Account
		fronts  int
		want    Outlook
	}{
		"no descent":                       {Account{}, 1, Untold},
		"all stuck":                        {Account{Descents: 20}, 1, Untold},
		"every descent new":                {Account{Descents: 3, New: 3}, 4, Likely},
		"12/56 of the starts unseen":       {Account{Descents: 7, New: 2, Known: 5}, 3, Possible},
		"12/132 of the starts unseen":      {Account{Descents: 11, New: 2, Known: 9}, 3, Unlikely},
		"one front, and 2/30 unseen":       {Account{Descents: 5, Known: 5}, 1, Unlikely},
		"no start behind a ridge, of many": {Account{Dismissed: 40}, 1, Unlikely},
	} {
		if got := c.account.Outlook(c.fronts); got != c.want {
			t.Errorf("%s: the outlook is %d, want %d", name, got, c.want)
		}
	}
}
