package process

// Suspended reports whether a signal has stopped the program. Only Linux tells.
func (p *Process) Suspended() bool { return suspended(p.cmd.Process.Pid) }
