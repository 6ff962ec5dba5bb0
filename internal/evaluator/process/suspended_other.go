//go:build !linux

package process

func suspended(int) bool { return false }
