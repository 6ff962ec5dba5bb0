//go:build unix && !linux

package process

import "os"

// relatives finds none without /proc, which leaves the process group.
func relatives(int, int, []relative) []relative { return nil }

func ownProgram() (string, error) { return os.Executable() }
