package process

import (
	"bytes"
	"os"
	"strconv"
)

// suspended reads the state, which follows the program's name; see proc_pid_stat(5).
func suspended(pid int) bool {
	stat, _ := os.ReadFile("/proc/" + strconv.Itoa(pid) + "/stat")
	return bytes.HasPrefix(stat[bytes.LastIndexByte(stat, ')')+1:], []byte(" T"))
}
