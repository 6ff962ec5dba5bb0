package process

import (
	"os"
	"slices"
	"strconv"
	"strings"
)

// relatives lists the living members of the leader's session, those of known that
// still live, and the descendants of both. It skips ids below firstPID.
func relatives(leader, firstPID int, known []relative) []relative {
	proc, err := os.Open("/proc")
	if err != nil {
		return nil
	}
	defer proc.Close()
	names, _ := proc.Readdirnames(-1)
	var found []relative
	children := map[int][]relative{}
	for _, name := range names {
		if name[0] > '9' {
			continue
		}
		pid, err := strconv.Atoi(name)
		if err != nil || pid < firstPID {
			continue
		}
		self, parent, session, alive := readStat(pid)
		switch {
		case !alive:
		case session == leader || slices.Contains(known, self):
			found = append(found, self)
		default:
			children[parent] = append(children[parent], self)
		}
	}
	for i := 0; i < len(found); i++ {
		found = append(found, children[found[i].pid]...)
	}
	return found
}

// readStat reads the fields that follow the program's name; see proc_pid_stat(5).
func readStat(pid int) (self relative, parent, session int, alive bool) {
	const stateField, parentField, sessionField, startField = 0, 1, 3, 19
	data, _ := os.ReadFile("/proc/" + strconv.Itoa(pid) + "/stat")
	text := string(data)
	fields := strings.Fields(text[strings.LastIndexByte(text, ')')+1:])
	if len(fields) <= startField || fields[stateField] == "Z" {
		return self, 0, 0, false
	}
	parent, _ = strconv.Atoi(fields[parentField])
	session, _ = strconv.Atoi(fields[sessionField])
	return relative{pid, fields[startField]}, parent, session, true
}

// ownProgram still works after the binary was replaced on disk.
func ownProgram() (string, error) {
	const link = "/proc/self/exe"
	if _, err := os.Stat(link); err == nil {
		return link, nil
	}
	return os.Executable()
}

// survives reports whether any of a family lives.
func survives(leader int, known []relative) bool { return len(relatives(leader, 0, known)) > 0 }
