package plugin

import (
	"io/fs"
	"path"
	"strings"

	"github.com/manyfront/manyfront/internal/study/options"
)

const maxCollectPatterns = 100

// CollectPattern returns a pattern of evaluator.collect as [fs.Glob] takes it.
func CollectPattern(pattern string) string { return path.Clean(pattern) }

func (c *Config) validateCollect() error {
	switch {
	case len(c.Collect) > 0 && c.Address != "":
		return options.Errorf("collect", "an evaluator that is already running has no work folder here; "+
			"let manyfront start it with a command, or remove collect")
	case len(c.Collect) > maxCollectPatterns:
		return options.Errorf("collect", "there are %d patterns; give at most %d", len(c.Collect), maxCollectPatterns)
	}
	for i, pattern := range c.Collect {
		_, malformed := path.Match(pattern, "")
		switch key := ItemKey("collect", i); {
		case pattern == "" || !fs.ValidPath(CollectPattern(pattern)) || strings.Contains(pattern, `\`):
			return options.Errorf(key, "%q is not inside the work folder; give a relative name with / between folders, and without ..", pattern)
		case strings.Contains(pattern, "**"):
			return options.Errorf(key, "%q has **, but * matches within one folder only; name a folder to collect all that is in it", pattern)
		case malformed != nil:
			return options.Errorf(key, "%q is no pattern; close each [, or write [[] for the bracket itself", pattern)
		}
	}
	return nil
}
