package problems

import "testing"

func TestChoiceMatchesHoweverItsAccentsAreComposed(t *testing.T) {
	alloy := Variable{Name: "alloy", Kind: Choice, Values: []string{"Stahl", "St\u00e4hl", "fe\u0301r"}}
	for text, want := range map[string]float64{"Stahl": 0, "Sta\u0308hl": 1, "f\u00e9r": 2} {
		if got, err := alloy.Parse(text); err != nil || got != want {
			t.Errorf("%q: got %v, %v; want %v", text, got, err, want)
		}
	}
}
