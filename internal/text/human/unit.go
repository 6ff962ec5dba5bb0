package human

// WithUnit puts the unit, if there is one, after an amount.
func WithUnit(amount, unit string) string {
	if unit == "" {
		return amount
	}
	return amount + " " + unit
}
