package store

import (
	"fmt"
	"os"
	"strings"
)

func bootID() string {
	id, _ := os.ReadFile("/proc/sys/kernel/random/boot_id")
	return strings.TrimSpace(string(id))
}

func pidNamespace() string {
	// /proc can be that of another namespace, whose numbers would mislead.
	if self, _ := os.Readlink("/proc/self"); self != fmt.Sprint(os.Getpid()) {
		return ""
	}
	name, _ := os.Readlink("/proc/self/ns/pid")
	return name
}

// startOf returns when a process began, or "" if it has ended. See proc_pid_stat(5).
func startOf(pid int) string {
	const state, startTime = 0, 19 // counted from the field after the command's name
	stat, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	fields := strings.Fields(string(stat[strings.LastIndexByte(string(stat), ')')+1:]))
	if len(fields) <= startTime || fields[state] == "Z" {
		return ""
	}
	return fields[startTime]
}
