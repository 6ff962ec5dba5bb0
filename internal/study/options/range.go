package options

// InRange returns an [Error] unless the setting at path is from least to most. NaN never is.
func InRange[T int | float64](path string, value, least, most T) error {
	if value >= least && value <= most {
		return nil
	}
	return Errorf(path, "%v is out of range; use a value from %v to %v", value, least, most)
}

// Either returns an [Error] unless the setting at path is one of the two values.
func Either(path, value, first, second string) error {
	if value == first || value == second {
		return nil
	}
	return Errorf(path, "%q is unknown; use %s or %s", value, first, second)
}
