//go:build !linux && !darwin && !freebsd

package launch

func freeBytes(string) float64 { return unknownSpace }
